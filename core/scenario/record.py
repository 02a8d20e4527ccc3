"""The base of everything stored in a scenario file, and its field types."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, Strict, model_validator
from pydantic_core import PydanticCustomError


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Whole = Annotated[int, Strict(), BeforeValidator(_whole)]
Flag = Annotated[bool, Strict()]
Text = Annotated[str, Field(strict=True, max_length=500)]


class Record(BaseModel):
    """An immutable value that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            for key in data:
                if key not in cls.model_fields:
                    context = {"name": ascii(key)[1:-1] if not key.isprintable() else key}
                    raise PydanticCustomError("unknown_key", "", {**context, "known": tuple(cls.model_fields)})
        return data

    def replace(self, **fields: object) -> Self:
        return self.model_copy(update=fields)
