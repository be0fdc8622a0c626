"""Lists a crate's documented API as promises, one to a line.

Each line is something that a user's code may rely on. A compatible change only adds lines, so a change breaks the API
exactly when a released line is missing. What must not grow, such as the variants of an exhaustive enum, is one line.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from signatures import HIDDEN, Json, Scope, variant

# The compiler implements these by itself, and stable code cannot name them.
UNSTABLE_TRAITS = ("Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin")
TYPES = ("struct", "enum", "union", "trait", "type_alias")
REQUIRES = " requires at most: "


class Crate:
    """One crate's rustdoc JSON, with every public path of each item."""

    def __init__(self, document: Json, released: set[str], dependencies: list["Crate"]) -> None:
        self.items = {int(key): item for key, item in document["index"].items()}
        self.definitions = {int(key): tuple(summary["path"]) for key, summary in document["paths"].items()}
        self.dependencies = dependencies
        self.name: str = self.items[document["root"]]["name"]
        self.paths: dict[int, list[str]] = defaultdict(list)
        self.add_path(document["root"], self.name, ())
        # Signatures call a type by its first path. Preferring a released one keeps them the same after a rename.
        old = {path for line in released for path in re.findall(r"\w+(?:::\w+)+", line)}
        for paths in self.paths.values():
            paths.sort(key=lambda path: (path not in old, path.count("::"), path))
        self.by_definition = {self.definitions.get(key): paths[0] for key, paths in self.paths.items()}
        self.scope = Scope(self.path_of)

    def add_path(self, key: int, path: str, parents: tuple[int, ...]) -> None:
        key = self.renamed(key)
        self.paths[key].append(path)
        if key in self.items and "module" in self.items[key]["inner"] and key not in parents:
            for name, child in self.children(key):
                self.add_path(child, f"{path}::{name}", (*parents, key))

    def children(self, key: int) -> Iterator[tuple[str, int]]:
        """The names that a module exports, or an enum's variants, following re-exports."""
        content = variant(self.items[key]["inner"])[1]
        for child in content.get("items", content.get("variants")):
            tag, inner = variant(self.items[child]["inner"])
            if tag != "use":
                yield self.items[child]["name"], child
            elif inner["is_glob"]:
                yield from self.children(inner["id"])
            elif inner["id"] is not None:
                yield inner["name"], inner["id"]

    def renamed(self, key: int) -> int:
        """The type behind `type Old<T> = New<T>`, which is how a renamed type is deprecated, or else `key` itself."""
        alias = self.items[key]["inner"].get("type_alias") if key in self.items else None
        target = alias["type"].get("resolved_path") if alias else None
        if not alias or not target or target["id"] not in self.items:
            return key
        parameters = ", ".join(parameter["name"] for parameter in alias["generics"]["params"])
        arguments = Scope(str).arguments(target["args"])
        return self.renamed(target["id"]) if arguments[1:-1] == parameters else key

    def path_of(self, key: int) -> str:
        key = self.renamed(key)
        definition = self.definitions.get(key, (self.name,))
        if definition[0] == self.name:
            return self.paths[key][0] if key in self.paths else HIDDEN
        for dependency in self.dependencies:
            if definition[0] == dependency.name:
                return dependency.by_definition.get(definition, HIDDEN)
        # Other crates' private modules move between versions, as items do between `core`, `alloc` and `std`.
        if definition[0] in ("core", "alloc", "std"):
            return f"std::{definition[1]}::{definition[-1]}"
        return f"{definition[0]}::{definition[-1]}"

    def promises(self) -> set[str]:
        lines: set[str] = set()
        for key, paths in self.paths.items():
            item = self.items.get(key)
            if item is None:
                lines.update(f"path {path} = {self.path_of(key)}" for path in paths)
            elif variant(item["inner"])[0] in TYPES:
                lines.update(self.item(item, paths[0], self.scope))
                lines.update(f"path {path} = {paths[0]}" for path in paths[1:])
            else:
                lines.update(line for path in paths for line in self.item(item, path, self.scope))
        for item in self.items.values():
            if "impl" in item["inner"]:
                lines.update(self.implementation(item["inner"]["impl"]))
        return lines

    def item(self, item: Json, path: str, scope: Scope) -> Iterator[str]:
        tag, content = variant(item["inner"])
        generics = where = ""
        if isinstance(content, dict) and "generics" in content:
            scope = scope.declare(content["generics"])
            generics = scope.generics(content["generics"])
            where = scope.where(content["generics"])
        match tag:
            case "module":
                yield f"mod {path}"
            case "function":
                yield f"{scope.header(content['header'])}fn {path}{generics}{scope.signature(content['sig'])}{where}"
                if content["header"]["is_const"]:
                    yield f"fn {path} is const"
            case "constant" | "assoc_const":
                yield f"const {path}: {scope.type(content['type'])}"
            case "static":
                yield f"static {'mut ' if content['is_mutable'] else ''}{path}: {scope.type(content['type'])}"
            case "type_alias":
                yield f"type {path}{generics} = {scope.type(content['type'])}"
            case "assoc_type":
                bounds = "".join(f": {bound}" for bound in scope.bounds(content["bounds"]))
                value = f" = {scope.type(content['type'])}" if content["type"] else ""
                yield f"type {path}{generics}{bounds}{value}{where}"
            case "struct" | "variant":
                yield f"{tag} {path}{generics}{where}"
                yield from self.fields(item, content["kind"], path, scope)
            case "enum":
                yield f"enum {path}{generics}{where}"
                variants = [self.items[key] for key in content["variants"]]
                for member in variants:
                    yield from self.item(member, f"{path}::{member['name']}", scope)
                if "non_exhaustive" not in item["attrs"] and not content["has_stripped_variants"]:
                    yield f"enum {path} has exactly: {', '.join(sorted(member['name'] for member in variants))}"
            case "trait":
                yield from self.trait(content, path, generics + where, scope)
            case "macro":
                # rustdoc gives each rule's pattern, and `{ ... }` for its body. Fragments' names do not matter.
                for pattern in content.split("{", 1)[1].split("=> { ... }")[:-1]:
                    tokens = re.findall(r"\w+|\S", re.sub(r"\$\w+", "$", pattern).lstrip("; \n"))
                    yield f"macro {path}! accepts " + re.sub(r" (?=\W)|(?<=[$:(\[]) ", "", " ".join(tokens))
            case _:
                raise ValueError(f"unknown kind of item: {tag} {path}")

    def fields(self, item: Json, kind: Json, path: str, scope: Scope) -> Iterator[str]:
        """The public fields of a struct or variant, and whether users can build it and match it without `..`."""
        tag, content = variant(kind)
        if content is None:
            keys, has_private, shape = [], False, "no fields"
        elif tag == "tuple":
            keys, has_private, shape = content, None in content, f"a tuple of {len(content)}"
        else:
            keys, has_private = content["fields"], content["has_stripped_fields"]
            shape = "{ " + ", ".join(sorted(self.items[key]["name"] for key in keys)) + " }"
        for field in (self.items[key] for key in keys if key is not None):
            yield f"field {path}.{field['name']}: {scope.type(field['inner']['struct_field'])}"
        if not has_private and "non_exhaustive" not in item["attrs"]:
            yield f"literal {path} has exactly: {shape}"

    def trait(self, trait: Json, path: str, generics: str, scope: Scope) -> Iterator[str]:
        supertraits = scope.bounds(trait["bounds"])
        # Users cannot implement a trait with a private supertrait, so such a sealed trait is free to require more.
        is_sealed = HIDDEN in supertraits
        yield f"{'unsafe ' if trait['is_unsafe'] else ''}trait {path}{generics}"
        required = [bound for bound in supertraits if bound != HIDDEN]
        yield from (f"trait {path}: {bound}" for bound in required)
        if trait["is_dyn_compatible"]:
            yield f"trait {path} is dyn compatible"
        for member in (self.items[key] for key in trait["items"]):
            yield from self.item(member, f"{path}::{member['name']}", scope)
            tag, content = variant(member["inner"])
            default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[tag]
            if not content[default]:
                required.append(member["name"])
        if not is_sealed:
            yield f"trait {path}{REQUIRES}{'; '.join(sorted(required)) or 'nothing'}"

    def implementation(self, block: Json) -> Iterator[str]:
        # The blanket impls that rustdoc copies onto each type follow from impls that are listed anyway.
        if block["blanket_impl"] or block["is_negative"]:
            return
        scope = self.scope.declare(block["generics"])
        scope = replace(scope, self_type=scope.type(block["for"]))
        trait = scope.path(block["trait"]) if block["trait"] else ""
        if HIDDEN in scope.self_type + trait or trait.endswith(UNSTABLE_TRAITS):
            return
        # The conditions of an auto trait spell out private fields' types, which are not promised.
        where = scope.where(block["generics"], only_parameters=block["is_synthetic"])
        members = [self.items[key] for key in block["items"]]
        owner = scope.self_type + where
        if trait:
            yield f"impl {trait} for {owner}"
            # The trait fixes every signature, so only associated types are left to the impl.
            members = [member for member in members if "assoc_type" in member["inner"]]
            owner = f"{scope.self_type} as {trait}"
        for member in members:
            yield from self.item(member, f"<{owner}>::{member['name']}", scope)


def broken(released: set[str], current: set[str]) -> list[str]:
    """The released promises that no longer hold."""

    def requires_less(line: str) -> bool:
        """Whether a trait has only lost requirements, as when a method gains a default."""
        trait, found, old = line.partition(REQUIRES)
        new = [other.partition(REQUIRES)[2] for other in current if found and other.startswith(trait + REQUIRES)]
        return bool(new) and set(new[0].split("; ")) <= {"nothing", *old.split("; ")}

    return sorted(line for line in released - current if not requires_less(line))
