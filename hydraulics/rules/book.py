"""The manual's list of every rule. `python -m hydraulics.rules.book > docs/rule-book.md` rewrites it."""

import sys
from itertools import groupby

from hydraulics.rules.checklist import CHECKLIST
from hydraulics.rules.provisions import DEFINITIONS, RULE_SETS, options, rule_set

_INTRODUCTION = """# Rule book

Every rule value with its citation, generated from the rule sets by `python -m hydraulics.rules.book`.
[Rules](rules.md) explains the findings. A state takes each `nfip` value that it does not replace. "Local" is the
direction in which a community may change a value. An "option" is one that it may adopt or repeal."""


def rule_book() -> str:
    lines, sets = [_INTRODUCTION], {name: rule_set(name) for name in RULE_SETS}
    for topic, definitions in groupby(DEFINITIONS.items(), lambda entry: entry[1].topic):
        lines += ["", f"## {topic}", "", "| Finding | Rule | Set | Value | Citation | Local |", "|---" * 6 + "|"]
        for key, definition in definitions:
            local = (definition.stricter or "") if definition.unit else "yes" * bool(definition.stricter)
            for name, values in sets.items():
                rule, is_option = values.get(key), key in options(name)
                if (rule or is_option) and (name == "nfip" or rule != sets["nfip"].get(key)):
                    cells = (f"`{definition.finding}`", f"{definition.title} (`{key}`)", name)
                    given = (definition.show(rule.value), rule.citation) if rule else ("None", "The community's own")
                    lines.append(_row(*cells, *given, "option" if is_option else local))
    lines += ["", "## Checklist", "", "| Item | Asked for | Statement | Evidence | Citation |", "|---" * 5 + "|"]
    for key, item in CHECKLIST.items():
        when = " and ".join(sorted(item.when)) or "every project"
        lines.append(_row(f"`{key}`", when, item.statement, "required" * item.evidence, item.citation))
    return "\n".join(lines) + "\n"


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    sys.stdout.buffer.write(rule_book().encode())
