# Gives the outputs their equation numbers and plain references, as on the site.
def finish(data: dict[str, str], names: dict[str, str]) -> None:
    import re

    def number(found: re.Match[str]) -> str:
        return rf" \tag{{{names[found[1]]}}}$$" if found[1] in names else "$$"

    def words(found: re.Match[str]) -> str:
        return found[1] or names.get(found[2], found[0])

    if "text/latex" in data:
        data["text/latex"] = re.sub(r" % ([a-z0-9-]+)\n\$\$", number, data["text/latex"])
    if "text/markdown" in data:
        role = r"\{ref\}`(?:([^`]*) <)?([^`<>]+)>?`"
        data["text/markdown"] = re.sub(role, words, data["text/markdown"])
