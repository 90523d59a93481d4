"""Prints what `cofactor analyze --json` does, by d4 and ddnnife, and the CPU time of the calls."""

import json
import sys
import tempfile
import time
from pathlib import Path

import py_d4
from ddnnife import Ddnnf

path = Path(sys.argv[1])
variables = int(path.read_text().split()[2])
with tempfile.NamedTemporaryFile("w", suffix=".nnf") as graph:
    began = time.process_time()
    graph.write(py_d4.Solver(str(path)).compile().getNNFString())
    graph.flush()
    model = Ddnnf.from_file(graph.name, variables).as_mut()
    count, always, never = model.count([]), model.core([]), model.dead([])
    groups = model.atomic_sets(None, [], False)
    seconds = time.process_time() - began
always, never = sorted(x for x in always if x > 0), sorted(map(abs, never))
groups = sorted(sorted(one) for one in groups if one[0] not in {*always, *never})
found = {"count": int(count), "always": always, "never": never, "atomic_sets": groups}
print(json.dumps(found | {"seconds": seconds}))
