from ..tagset import Label

class Rankings:
    def __init__(self, labels: list[Label]) -> None: ...
