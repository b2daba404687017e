title: "spacy-bgtag"
description: "Rebuilds the bundled Bulgarian pipeline: distil as it ships, all without a teacher."

vars:
  # "git" fetches the treebank and the dictionary; or name a folder: see docs/training.md.
  data: "git"
  seed: 0
  config: "configs/bg.cfg"
  bundled: "spacy_bgtag/data/pipeline"
  classes: "spacy_bgtag/data/clusters"
  chunker: "spacy_bgtag/data/chunker"
  learned: "spacy_bgtag/rules/bulgarian-learned.rules"
  train: "assets/ud/bg_btb-ud-train.conllu"
  variants: "corpus/variants.conllu"
  adapter: "spacy_bgtag/data/transformer/adapter.zip"
  # Where the adapter trains, such as "cuda". BGTAG_DEVICE says where it labels.
  device: "cpu"
  test: "assets/ud/bg_btb-ud-test.conllu"

directories: ["assets", "corpus/train", "training", "packages"]

workflows:
  all: [assets, wordlists, augment, convert, lexicon, classes, learn-rules, train, bundle, chunker, evaluate, package]
  distil: [assets, wordlists, augment, convert, lexicon, classes, learn-rules, train, adapter, silver, student, bundle-student, chunker, evaluate, package]
  rules: [assets, wordlists, augment, lexicon, test-rules, audit-rules, learn-rules]
  experiments: [assets, compare-chunking, compare-senses]
  ablation: [assets, wordlists, augment, lexicon, ablate]

commands:
  - name: assets
    help: "Fetch or copy the treebank, the dictionary, and any paradigms and raw text."
    script:
      - "python scripts/fetch_assets.py '${vars.data}' assets"
    outputs: ["assets/ud", "assets/dictionary", "assets/paradigms", "assets/raw", "assets/genres"]

  - name: wordlists
    help: "Expand the word lists and the paradigm tables."
    script:
      - "python scripts/expand_wordlists.py wordlists assets/dictionary/index.dic corpus/dictionary"
      - >-
        python scripts/expand_paradigms.py wordlists assets/paradigms
        corpus/dictionary/paradigms.tsv
    deps: ["assets/dictionary", "assets/paradigms", "wordlists"]
    outputs: ["corpus/dictionary"]

  - name: augment
    help: "Make variants of the train sentences, with the forms that the treebank lacks."
    script:
      - "python scripts/augment.py ${vars.train} corpus/dictionary ${vars.variants} --seed ${vars.seed}"
    deps: ["assets/ud", "corpus/dictionary"]
    outputs: ["${vars.variants}"]

  - name: convert
    help: "Convert to spaCy's format. The sentence splitter skips the variants, which stand alone."
    script:
      - "python -m spacy convert ${vars.train} corpus/train -n 10"
      - "python -m spacy convert ${vars.variants} corpus/train -n 1"
      - "python -m spacy convert assets/ud/bg_btb-ud-dev.conllu corpus -n 10"
    deps: ["assets/ud", "${vars.variants}"]
    outputs: ["corpus/train", "corpus/bg_btb-ud-dev.spacy"]

  - name: lexicon
    help: "Compile the dictionary, the paradigms, the word lists and the train split."
    script:
      - >-
        python -m spacy_bgtag lexicon build -o training/lexicon --treebank ${vars.train}
        --treebank ${vars.variants} --hunspell corpus/dictionary/index.dic
        --tagged corpus/dictionary/tagged.tsv --paradigms corpus/dictionary/paradigms.tsv
    deps: ["assets/ud", "corpus/dictionary", "${vars.variants}"]
    outputs: ["training/lexicon"]

  - name: classes
    help: "Induce the bundled word classes. Without raw text they stay as they are."
    script:
      - "python scripts/induce_classes.py assets ${vars.classes} --seed ${vars.seed}"
    deps: ["assets/ud", "assets/raw"]
    outputs: ["${vars.classes}"]

  - name: test-rules
    help: "Run the examples in the grammar."
    script:
      - "python -m spacy_bgtag rules test --model rules --lexicon training/lexicon"
    deps: ["training/lexicon", "spacy_bgtag/rules/bulgarian.rules"]

  - name: audit-rules
    help: "Count each rule's hits and errors on the train split."
    script:
      - "python -m spacy_bgtag rules audit ${vars.train} --model rules --lexicon training/lexicon"
    deps: ["assets/ud", "training/lexicon"]
    no_skip: true

  - name: learn-rules
    help: "Learn the CHANGE rules of the rules profile."
    script:
      - >-
        python -m spacy_bgtag rules learn ${vars.train} --model rules --lexicon training/lexicon
        --start lexicon -o ${vars.learned}
    deps: ["assets/ud", "training/lexicon", "spacy_bgtag/rules/bulgarian.rules"]
    outputs: ["${vars.learned}"]

  - name: train
    help: "Train the tagger and the sentence splitter."
    script:
      - >-
        python -m spacy train ${vars.config} -o training/bg --system.seed ${vars.seed}
        --paths.train corpus/train --paths.dev corpus/bg_btb-ud-dev.spacy
        --paths.lexicon training/lexicon --paths.raw assets/raw
    deps:
      - "corpus/train"
      - "assets/raw"
      - "training/lexicon"
      - "spacy_bgtag/rules/bulgarian.rules"
      - "${vars.config}"
    outputs: ["training/bg/model-last"]

  - name: bundle
    help: "Install the trained pipeline as the package's default."
    script:
      - >-
        python scripts/bundle.py training/bg/model-last ${vars.bundled}
        --notice spacy_bgtag/data/NOTICE.md
    deps: ["training/bg/model-last", "spacy_bgtag/data/NOTICE.md"]
    outputs: ["${vars.bundled}"]

  - name: adapter
    help: "Train the transformer's adapter for the accurate profile. It resumes if interrupted."
    script:
      - >-
        python scripts/train_adapter.py ${vars.train} ${vars.adapter} --variants ${vars.variants}
        --lexicon training/lexicon --checkpoints training/adapter --device ${vars.device}
        --seed ${vars.seed}
    deps: ["assets/ud", "training/lexicon", "${vars.variants}"]
    outputs: ["${vars.adapter}"]

  - name: silver
    help: "Label raw text with the transformer, apart from what any benchmark reads. It resumes."
    script:
      - "python benchmarks/genre_text.py assets corpus/genre-sample.txt"
      - >-
        python -m spacy_bgtag distil label assets/genres assets/raw -o corpus/silver.conllu
        --model training/bg/model-last --words 600000 --seed ${vars.seed}
        --exclude assets/ud --exclude assets/raw/news-bulnc.txt.gz --exclude corpus/genre-sample.txt
        --weight assets/genres=0.4 --weight assets/raw/laws.txt.gz=0.1
        --weight assets/genres/fiction-commonvoice.txt.gz=1.5
        --weight assets/genres/news-parseme.txt.gz=1.5
        --weight assets/genres/conversation-tatoeba.txt.gz=1
        --weight assets/genres/mixed-xnli.txt.gz=1 --weight assets/genres/wiki-flores.txt.gz=1
    deps: ["assets/ud", "assets/genres", "assets/raw", "training/bg/model-last", "${vars.adapter}"]
    outputs: ["corpus/silver.conllu"]

  - name: student
    help: "Train the fast tagger anew, on the train split, its variants and the labelled text."
    script:
      - >-
        python -m spacy_bgtag distil train corpus/silver.conllu --gold ${vars.train}
        --gold ${vars.variants} --model training/bg/model-last -o training/student
        --seed ${vars.seed}
    deps: ["assets/ud", "${vars.variants}", "corpus/silver.conllu", "training/bg/model-last"]
    outputs: ["training/student"]

  - name: bundle-student
    help: "Install the distilled pipeline as the package's default."
    script:
      - >-
        python scripts/bundle.py training/student ${vars.bundled}
        --notice spacy_bgtag/data/NOTICE.md --dev corpus/bg_btb-ud-dev.spacy
    deps: ["training/student", "spacy_bgtag/data/NOTICE.md"]
    outputs: ["${vars.bundled}"]

  - name: chunker
    help: "Train the noun chunker, and install it as the package's. The tagger only scores it."
    script:
      - >-
        python -m spacy train configs/chunker.cfg -o training/chunker --system.seed ${vars.seed}
        --paths.train corpus/train/bg_btb-ud-train.spacy --paths.dev corpus/bg_btb-ud-dev.spacy
        --paths.pipeline ${vars.bundled}
      - >-
        python -c "import shutil, sys; shutil.copytree(*sys.argv[1:], dirs_exist_ok=True)"
        training/chunker/model-last/bgtag_chunker ${vars.chunker}
    deps: ["corpus/train", "configs/chunker.cfg"]
    outputs: ["${vars.chunker}"]

  - name: evaluate
    help: "Score the bundled pipeline on the test split, from gold tokens and from raw text."
    script:
      - "python -m spacy_bgtag evaluate ${vars.test} --model ${vars.bundled}"
      - "python -m spacy_bgtag evaluate ${vars.test} --model ${vars.bundled} --raw"
      - "python -m spacy_bgtag clusters evaluate ${vars.test}"
    deps: ["${vars.bundled}", "assets/ud"]
    no_skip: true

  - name: package
    help: "Build the model package bg_bgtag as a wheel."
    script:
      - "python -m spacy package ${vars.bundled} packages --build wheel --force"
    deps: ["${vars.bundled}"]
    outputs: ["packages"]

  - name: ablate
    help: "Measure what the lexicon, the rules and the search add, for docs/benchmarks.md."
    script:
      - >-
        python -m spacy_bgtag lexicon build -o training/plain-lexicon --treebank ${vars.train}
        --hunspell assets/dictionary/index.dic
      - >-
        python benchmarks/ablation.py --data assets --lexicon training/lexicon
        --plain-lexicon training/plain-lexicon --seed ${vars.seed} --jobs 2
    deps: ["assets/ud", "training/lexicon", "${vars.config}"]
    no_skip: true

  - name: compare-chunking
    help: "Measure what word classes and tags add to the chunker, for docs/word-classes.md."
    script:
      - "python benchmarks/clusters_chunking.py --data assets"
    deps: ["assets/ud"]
    no_skip: true

  - name: compare-senses
    help: "Measure what word classes and tags add to a word-sense classifier, for the same page."
    script:
      - "python benchmarks/clusters_senses.py --data assets"
    deps: ["assets/senses/lexical-sample.tsv.gz"]
    no_skip: true
