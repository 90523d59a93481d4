"""The kernel's includes run one way: between its folders, and between the files of a folder."""

import re
from graphlib import TopologicalSorter
from pathlib import Path, PurePosixPath

SOURCE = Path(__file__).parents[2] / "kernel" / "src"

# A folder may include only itself, `base`, and the folders on the lines before its own. Files
# that lie in the module's own folder, such as its bindings, come last.
LAYERS = {
    "cover": [],
    "dimacs": [],
    "graph": [{"core"}, {"linking", "queries", "listing", "output", "weights"}],
    "search": [
        {"settings"},
        {"records", "sat"},
        {"cache"},
        {"components", "simplify", "ordering", "diagrams"},
        {"heuristics", "forward"},
        {"core"},
        {"planning"},
    ],
}


def includes():
    return {
        path.relative_to(SOURCE).as_posix(): re.findall(r'#include "(.+)"', path.read_text())
        for path in SOURCE.rglob("*.[ch]pp")
    }


def folders_below(folder):
    module, _, part = folder.partition("/")
    if module == "base":
        return {"base", folder}
    below = {"base", "base/weights", folder}
    for layer in LAYERS[module]:
        if part in layer:
            return below
        below |= {f"{module}/{other}" for other in layer}
    assert not part, f"{folder} has no place in LAYERS"
    return below


def test_a_folder_includes_only_the_layers_below_it():
    files = includes()
    assert len(files) > 50
    upwards = [
        f"{name} includes {other}"
        for name, others in files.items()
        for other in others
        if str(PurePosixPath(other).parent) not in folders_below(str(PurePosixPath(name).parent))
    ]
    assert upwards == []


def test_no_files_include_one_another():
    """A header and its source file count as one."""
    needs = {}
    for name, others in includes().items():
        unit = name.rpartition(".")[0]
        needs.setdefault(unit, set()).update(
            {other.rpartition(".")[0] for other in others} - {unit}
        )
    assert set(TopologicalSorter(needs).static_order()) == set(needs)
