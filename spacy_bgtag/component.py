"""What all pipeline components have in common."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, ClassVar

from spacy.pipeline import Pipe
from spacy.tokens import Doc, Token
from spacy.util import minibatch
from spacy.vocab import Vocab

from .doc import DocTokens, value_of
from .errors import BgtagError
from .serializable import Serializable
from .table import Tokens, WordTable

Scorer = Callable[..., dict[str, Any]]

# spaCy's classes keep these outside the instance's dict.
_SLOTS = ("name", "vocab", "model", "cfg", "scorer")


class Component(Serializable, Pipe):
    """Reads a `Doc` as rows of a word table, annotates those, and writes back what it assigns.

    A component does not keep its pipeline. It learns of the others through spaCy's protocol for
    listeners, which spaCy runs whenever a pipeline changes, also for a component that is added
    with `source=`. So a component belongs to the pipeline that it has joined last.
    """

    factory: ClassVar[str]
    # The factories that must not come later in the pipeline, with the advice to give if one does.
    misplaced: ClassVar[dict[str, str]] = {}
    # No component listens in spaCy's sense, by sharing a layer.
    listeners: ClassVar[tuple[()]] = ()
    listening_components: ClassVar[tuple[()]] = ()

    def __init__(self, vocab: Vocab, name: str, scorer: Scorer | None, **cfg: Any) -> None:
        self.vocab, self.name, self.scorer, self.cfg = vocab, name, scorer, cfg
        self.model: Any = None
        self.earlier: list[Component] = []
        self.later: list[Any] = []
        self._announced: list[Component] = []
        self._order_fault = ""

    @property
    def table(self) -> WordTable:
        """The table in which the component looks words up."""
        raise NotImplementedError

    @property
    def works_on_tokens(self) -> bool:
        """Whether `annotate` does all that a call would, so that no `Doc` is needed."""
        own = type(self)
        return (
            own.__call__ is Component.__call__
            and own.pipe is Component.pipe
            and not self._order_fault
        )

    def annotate(self, tokens: Tokens) -> None:
        """Set the columns that the component assigns."""
        raise NotImplementedError

    def __call__(self, doc: Doc) -> Doc:
        if self._order_fault:
            raise BgtagError(self._order_fault)
        tokens = DocTokens(doc, self.table)
        self.annotate(tokens)
        return tokens.write()

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """Annotate a batch at a time, which keeps the component in the processor's caches."""
        for docs in minibatch(stream, batch_size):
            done = []
            for doc in docs:
                try:
                    done.append(self(doc))
                except Exception as error:
                    self.get_error_handler()(self.name, self, [doc], error)  # type: ignore[arg-type]
            yield from done

    def prepare_training(self, tokens: Tokens) -> None:
        """Do to gold sentences what a later tagger should find done to them."""

    def meet(self, other: "Component") -> None:
        """Take note of another component of the pipeline."""

    @property
    def listener_map(self) -> dict[str, Any]:
        return {}

    @listener_map.setter
    def listener_map(self, _: object) -> None:
        self.relink()

    def relink(self) -> None:
        """Start afresh. spaCy has shown this component to the earlier ones; the rest follow."""
        self.earlier, self._announced, self.later, self._order_fault = self._announced, [], [], ""

    def find_listeners(self, component: object) -> None:
        self.later.append(component)
        if isinstance(component, Component):
            component._announced.append(self)
            component.meet(self)
            self.meet(component)
            if advice := self.misplaced.get(component.factory):
                self._order_fault = advice.format(name=self.name, other=component.name)

    def add_listener(self, listener: object, component_name: str) -> None:
        raise BgtagError(f"{self.name} has no layer that {component_name} could listen to")

    def remove_listener(self, listener: object, component_name: str) -> bool:
        return False

    def __reduce__(self) -> tuple[Any, ...]:
        state = vars(self) | {name: getattr(self, name) for name in _SLOTS}
        return type(self).__new__, (type(self),), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self, name, value)


class Setting:
    """An attribute that lives in `cfg`, where spaCy keeps a component's settings."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, component: Component | None, owner: type) -> Any:
        return self if component is None else component.cfg[self._name]

    def __set__(self, component: Component, value: Any) -> None:
        component.cfg[self._name] = value


def add_extension(name: str, getter: Callable[[Token], Any]) -> None:
    """Register a read-only extension. Without a setter spaCy would take a value, and ignore it."""
    Token.set_extension(name, getter=getter, setter=partial(_refuse, name), force=True)


def add_view(name: str, column: str, read: Callable[[Any], Any], default: Any = None) -> None:
    """Register an extension that shows what `read` makes of the token's value in a column."""
    add_extension(name, partial(_view, column, read, default))


def _view(column: str, read: Callable[[Any], Any], default: Any, token: Token) -> Any:
    value = value_of(token, column)
    return default if value is None else read(value)


def _refuse(name: str, token: Token, value: object) -> None:
    raise BgtagError(
        f"token._.{name} is read-only; change the result with a lexicon entry or a rule, or set "
        "token.tag_"
    )
