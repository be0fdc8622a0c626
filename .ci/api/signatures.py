"""Prints the types and signatures of rustdoc's JSON in a normal form.

Two spellings that mean the same to a caller print alike: arguments have no names, generic parameters are numbered,
all bounds go in one sorted `where` clause, `Self` is spelled out, and items go by their public paths.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

Json = Any

# Stands for a private or hidden item, whose name may change freely.
HIDDEN = "{hidden}"


def variant(value: Json) -> tuple[str, Json]:
    """The tag and the content of one of rustdoc's enums."""
    if isinstance(value, str):
        return value, None
    [(tag, content)] = value.items()
    return tag, content


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


@dataclass(frozen=True)
class Scope:
    """Prints types at one place in a crate, where certain generic parameters are declared."""

    # Gives the public path of the item with an id.
    path_of: Callable[[int], str]
    parameters: dict[str, str] = field(default_factory=dict)
    self_type: str = "Self"

    def declare(self, generics: Json) -> "Scope":
        """The scope inside an item with these generics."""
        parameters = dict(self.parameters)
        for parameter in declared(generics):
            prefix = "'l" if "lifetime" in parameter["kind"] else "T"
            parameters[parameter["name"]] = f"{prefix}{len(parameters)}"
        return replace(self, parameters=parameters)

    def name(self, generic: str) -> str:
        return self.self_type if generic == "Self" else self.parameters.get(generic, generic)

    def type(self, value: Json) -> str:
        tag, content = variant(value)
        match tag:
            case "resolved_path":
                return self.path(content)
            case "generic":
                return self.name(content)
            case "primitive":
                return str(content)
            case "tuple":
                return "(" + "".join(self.type(part) + "," for part in content) + ")"
            case "slice":
                return f"[{self.type(content)}]"
            case "array":
                return f"[{self.type(content['type'])}; {self.name(content['len'])}]"
            case "borrowed_ref":
                lifetime = "" if content["lifetime"] in (None, "'_") else self.name(content["lifetime"]) + " "
                return f"&{lifetime}{'mut ' if content['is_mutable'] else ''}{self.type(content['type'])}"
            case "raw_pointer":
                return f"*{'mut' if content['is_mutable'] else 'const'} {self.type(content['type'])}"
            case "impl_trait":
                return "impl " + " + ".join(self.bounds(content))
            case "dyn_trait":
                parts = sorted(self.path(bound["trait"]) for bound in content["traits"])
                if content["lifetime"]:
                    parts.append(self.name(content["lifetime"]))
                return "dyn " + " + ".join(parts)
            case "function_pointer":
                return self.header(content["header"]) + "fn" + self.signature(content["sig"])
            case "qualified_path":
                return f"<{self.type(content['self_type'])}>::{content['name']}{self.arguments(content['args'])}"
        raise ValueError(f"unknown kind of type: {tag}")

    def path(self, path: Json) -> str:
        name = self.path_of(path["id"])
        return name if name == HIDDEN else name + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        if arguments is None:
            return ""
        tag, content = variant(arguments)
        if tag == "parenthesized":
            return self.call(content["inputs"], content["output"])
        parts = []
        for tag, argument in map(variant, content["args"]):
            if tag == "type":
                parts.append(self.type(argument))
            elif tag == "const":
                parts.append(self.name(argument["expr"]))
            elif argument != "'_":
                parts.append(self.name(argument))
        for constraint in content["constraints"]:
            tag, binding = variant(constraint["binding"])
            if tag == "equality":
                parts.append(f"{constraint['name']} = {self.type(binding['type'])}")
            else:
                parts.append(f"{constraint['name']}: {' + '.join(self.bounds(binding))}")
        return angled(parts)

    def bounds(self, bounds: Json) -> list[str]:
        parts = []
        for tag, bound in map(variant, bounds):
            if tag == "trait_bound":
                parts.append(("?" if bound["modifier"] == "maybe" else "") + self.path(bound["trait"]))
            elif tag == "outlives":
                parts.append(self.name(bound))
            else:
                parts.append("use" + angled([self.name(variant(captured)[1]) for captured in bound]))
        return sorted(parts)

    def generics(self, generics: Json) -> str:
        """The list of parameters, with their defaults but without their bounds."""
        parts = []
        for parameter in declared(generics):
            tag, content = variant(parameter["kind"])
            text = self.name(parameter["name"])
            if tag == "const":
                text = f"const {text}: {self.type(content['type'])}"
            if default := content.get("default"):
                text += f" = {self.type(default) if tag == 'type' else default}"
            parts.append(text)
        return angled(parts)

    def where(self, generics: Json, only_parameters: bool = False) -> str:
        """Every bound as one clause. `only_parameters` leaves out bounds on anything but a bare parameter."""
        bounds: set[str] = set()
        for parameter in declared(generics):
            content = variant(parameter["kind"])[1]
            own = self.bounds(content.get("bounds", [])) + [self.name(other) for other in content.get("outlives", [])]
            bounds.update(f"{self.name(parameter['name'])}: {bound}" for bound in own)
        for tag, predicate in map(variant, generics["where_predicates"]):
            if tag == "lifetime_predicate":
                bounds.update(f"{self.name(predicate['lifetime'])}: {self.name(o)}" for o in predicate["outlives"])
            elif "generic" in predicate["type"] or not only_parameters:
                bounds.update(f"{self.type(predicate['type'])}: {bound}" for bound in self.bounds(predicate["bounds"]))
        return " where " + ", ".join(sorted(bounds)) if bounds else ""

    def call(self, inputs: list[Json], output: Json) -> str:
        return f"({', '.join(map(self.type, inputs))})" + (f" -> {self.type(output)}" if output else "")

    def signature(self, signature: Json) -> str:
        inputs = signature["inputs"]
        text = self.call([kind for _, kind in inputs], signature["output"])
        is_method = bool(inputs) and inputs[0][0] == "self"
        return "(self: " + text[1:] if is_method else text

    def header(self, header: Json) -> str:
        """The qualifiers of a function, except `const`, which may be added without harm."""
        text = "".join(f"{word} " for word in ("async", "unsafe") if header[f"is_{word}"])
        return text if header["abi"] == "Rust" else f"{text}extern {variant(header['abi'])[0]} "


def declared(generics: Json) -> list[Json]:
    """The parameters that the source declares, without those that stand for an `impl Trait` argument."""
    return [parameter for parameter in generics["params"] if not variant(parameter["kind"])[1].get("is_synthetic")]
