"""The bundled pipeline on what the treebank lacks. The word under test is in brackets."""

import re

import pytest

CASES = """
[Отвори] вратата, че е горещо. Vp..z--2s
Моля, [затвори] вратата. Vp..z--2s
Ако имаш въпроси, [пиши] ми. Vp..z--2s
[Изберете] език от списъка. Vp..z--2p
[Затвори] книгата и въздъхна. Vp..f-o3s
Ти [забрави] ключовете си. Vp..f-o2s
Ти ли [счупи] вазата? Vp..f-o2s
Брат ти [дойде] рано. Vp..f-o3s
Ще се видим, като се [върна]. Vp..f-r1s
[Бабо], разкажи ми приказка. Ncfs-v
[Стояне], къде си? Npms-v
[Твоето] куче лае много. Psol-s2nd
Говорих с [техния] адвокат. Pszl-s3mh
отивам до [бургас] за уикенда Npmsi
нямам [вяра] на никого Ncfsi
Госпожа [Шнайдер] пристигна вчера. Hfsi
Господин [Накамура] дойде навреме. (H|Np)msi
Трябва да [и] кажа истината. Ppetds3f
[Немам] пари сега. Vp..f-r1s
[Хахаха], много смешно. I
Бебето [спи] спокойно. Vp..f-r3s
Навън [гърми]. Vn..f-r3s
Влезте през вход [В] и се качете. N.*
Пиши на [@nyakoy_si] днес. Npmsi
Добавете 300 [г.] захар. Ncmt
Роден е през 1984 [г.] в Плевен. Ncfsi
Изтеглих [PDF-ите] от сайта. Ncmpd
След [митъпа] отидохме на бира. Ncmsh
Имате два уточняващи [въпроса]. Ncmt
"""


@pytest.mark.parametrize("case", CASES.strip().splitlines())
def test_the_word_gets_its_tag(nlp, case):
    text, _, tags = case.rpartition(" ")
    doc = nlp(re.sub(r"[][]", "", text))
    (token,) = (token for token in doc if token.idx == text.index("["))
    assert re.fullmatch(tags, token.tag_)
