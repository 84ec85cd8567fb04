from dataclasses import dataclass

from dispatchcore.rules.refusals import BadInput


@dataclass(frozen=True)
class Signature:
    """The last name and ID number of the person behind a change (GO 06-29 §V.B.1, §VI.A)."""

    last_name: str
    id_number: str

    def __post_init__(self) -> None:
        for field, noun, longest in (("last_name", "last name", 100), ("id_number", "ID number", 20)):
            value = getattr(self, field).strip()
            if not 0 < len(value) <= longest:
                raise BadInput(f"Give the {noun}, in {longest} characters or fewer (GO 06-29 §V.B.1).", field=field)

    def __str__(self) -> str:
        return f"{self.last_name} (ID {self.id_number})"
