"""Fails if a header lacks what an older one declared: declarations.py OLD NEW CLANG FLAG..."""

import json
import re
import subprocess
import sys

old, new, *clang = sys.argv[1:]
KINDS = {"FunctionDecl", "VarDecl", "TypedefDecl", "RecordDecl", "FieldDecl", "EnumConstantDecl"}


def compile_header(header, *flags):
    command = [*clang, "-x", "c", *flags, header]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def type_of(node):
    """An unnamed struct is described by its place in the file, which may change."""
    text = node.get("type", {}).get("qualType", "")
    is_vector = "unnamed" in text or text == "MvslFunctions"
    return "" if is_vector or node["kind"] == "EnumConstantDecl" else text


def collect(node, owner, found):
    name = node.get("name", "")
    is_ours = name.lower().startswith("mvsl") or (owner and node["kind"] == "FieldDecl")
    if node.get("kind") in KINDS and is_ours and name:
        found.add((owner if node["kind"] == "FieldDecl" else "", name, type_of(node)))
    if node.get("kind") != "FunctionDecl":
        inner_owner = name if node.get("kind") == "RecordDecl" and is_ours else ""
        for child in node.get("inner", []):
            collect(child, inner_owner, found)
    return found


def declarations(header):
    tree = json.loads(compile_header(header, "-fsyntax-only", "-Xclang", "-ast-dump=json"))
    macros = re.findall(r"#define (MVSL_\w+)(\(.*?\))?", compile_header(header, "-E", "-dM"))
    named = {("", name, str(bool(arguments))) for name, arguments in macros}
    return collect(tree, "", set()) | {each for each in named if not each[1].endswith("_H")}


offered = declarations(old)
assert len(offered) > 400, len(offered)
sys.exit("\n".join(map(str, sorted(offered - declarations(new)))) or None)
