"""The reference has an entry for each public name, and its examples compile."""

import re

from harness import ROOT, Case
from install.consuming import compiler

PAGES = sorted((ROOT / "docs" / "reference").glob("*.md"))


def public_names() -> set[str]:
    """What the headers declare in the namespace ewlat. clang-format puts each declaration at the start of a line."""
    names = set()
    for header in (ROOT / "include" / "ewlat").rglob("*.hpp"):
        spaces: list[str] = []
        lines = re.sub(r"#if EWLAT_DEFINITIONS.*?#endif", "", header.read_text(), flags=re.DOTALL).splitlines()
        for before, line in zip(lines, lines[1:]):
            if opened := re.match(r"(?:inline )?namespace (\S+)", line):
                spaces.append(opened[1])
                names |= set(re.findall(r"^(?:ewlat::)?(limits)$", opened[1]))
            elif line.startswith("}  // namespace"):
                spaces.pop()
            elif spaces and not re.search("detail|limits", " ".join(spaces)):
                # A declaration that follows a long requires clause is indented.
                starts = re.match(r"[a-zA-Z\[]", line) or before.startswith("requires") and not before.endswith(("{", ";"))
                code = line.split("//")[0].rstrip()
                words = re.sub(r"^(template <.*>|requires .*)$|requires ?\([^()]*\)|\[\[.*?\]\]", "", code)
                found = re.search(r"\b(?:struct|class|concept|using|enum(?: class)?) (\w\w+)|[ >&](\w\w+)(?:\(| = |\{)", words)
                if starts and found:
                    names.add(found[1] or found[2])
    return names


def entries() -> list[tuple[set[str], str]]:
    """The names in each heading, and the text under it."""
    parts = [part.split("\n", 1) for page in PAGES for part in page.read_text().split("\n### ")[1:]]
    return [(set(re.findall(r"`(\w+)`", heading)), text) for heading, text in parts]


def blocks(text: str, language: str) -> list[str]:
    return re.findall(rf"```{re.escape(language)}\n(.*?)```", text, re.DOTALL)


class Reference(Case):
    def test_each_public_name_has_a_signature_a_sentence_and_an_example(self) -> None:
        self.assertEqual(set().union(*(names for names, _ in entries())), public_names())
        for names, text in entries():
            with self.subTest(names):
                self.assertRegex(re.sub(r"```.*?```", "", text, flags=re.DOTALL), r"\w\w[^\n]*\.")
                for language in ("c++", "cpp"):
                    self.assertEqual(names - set(re.findall(r"\w+", "".join(blocks(text, language)))), set(), language)

    def test_the_examples_compile(self) -> None:
        command = compiler()
        source = blocks((ROOT / "docs" / "library.md").read_text(), "cpp")[0]
        source += "".join(f"#include <ewlat/ext/{name}.hpp>\n" for name in ("checkpoint", "snapshot", "start_file"))
        with_mpi = any("mpi" in word for word in command)
        source += "#include <ewlat/ext/mpi.hpp>\n" * with_mpi
        examples = [block for _, text in entries() for block in blocks(text, "cpp") if with_mpi or "Mpi" not in block]
        for i, example in enumerate(examples):
            # A type with a member template cannot stand in a function.
            types = r"(?ms)^struct .*?^\};\n"
            source += f"namespace n{i} {{\n{''.join(re.findall(types, example))}void f() {{\n{re.sub(types, '', example)}}}\n}}\n"
        self.assertGreater(len(examples), 80)
        self.call(*command, "-DEWLAT_PRECOMPILED", "-DOMPI_SKIP_MPICXX", "-Werror=return-type", "-", input=source)
