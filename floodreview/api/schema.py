"""The OpenAPI schema. Bodies are described by the same declared classes that check them."""

from typing import Any, Literal

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from pydantic import TypeAdapter
from rest_framework.permissions import SAFE_METHODS

from hydraulics.core.inputs import Inputs

JSON = "application/json"
PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}

_IDEMPOTENCY_KEY = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "Any text of your own. A retry with the same key gets the first answer, and is not done again.",
    "schema": {"type": "string"},
}
_MARK = "x-declared"
_declared: list[tuple[Any, Literal["validation", "serialization"]]] = []


def described(annotation: Any, *, given: bool = False) -> dict[str, Any]:
    """Stands for a pydantic type's schema, until `add_declared_classes` describes all of them together."""
    given = given or (isinstance(annotation, type) and issubclass(annotation, Inputs))
    key = (annotation, "validation" if given else "serialization")
    if key not in _declared:
        _declared.append(key)  # type: ignore[arg-type]
    return {_MARK: _declared.index(key)}  # type: ignore[arg-type]


def body(annotation: Any) -> dict[str, Any]:
    return {JSON: described(annotation, given=True)}


def form(required: list[str], **fields: dict[str, Any]) -> dict[str, Any]:
    return {"multipart/form-data": {"type": "object", "properties": fields, "required": required}}


FILE = {"type": "string", "format": "binary"}


def add_declared_classes(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """Together, so that two classes of one name are told apart. Serializers' names end in Record, to keep clear."""
    adapters = [(index, mode, TypeAdapter(each)) for index, (each, mode) in enumerate(_declared)]
    schemas, shared = TypeAdapter.json_schemas(adapters, ref_template="#/components/schemas/{model}")

    def filled(node: Any) -> Any:
        if isinstance(node, dict):
            if _MARK in node:
                return schemas[node[_MARK], _declared[node[_MARK]][1]]
            return {key: filled(value) for key, value in node.items()}
        return [filled(each) for each in node] if isinstance(node, list) else node

    result = filled(result)
    result["components"]["schemas"] = dict(sorted((shared["$defs"] | result["components"]["schemas"]).items()))
    return result


class Operation(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        from floodreview.api.errors import Error  # which needs the apps loaded

        if operation := super().get_operation(*args, **kwargs):
            error = {"content": {JSON: {"schema": described(Error)}}}
            operation["responses"]["4XX"] = {"description": "Refused. `detail` says why.", **error}
            operation["summary"], _, operation["description"] = operation.get("description", "").partition("\n\n")
            for response in operation["responses"].values():
                response["description"] = response["description"] or "Done."
            if self.method not in SAFE_METHODS:
                operation.setdefault("parameters", []).append(_IDEMPOTENCY_KEY)
            if "requestBody" in operation:
                operation["requestBody"]["required"] = True
        return operation


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "floodreview.api.access.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "A personal token, from the API tokens page."}
