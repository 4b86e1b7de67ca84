"""Uses the pages in the current folder as a reader would. The arguments name the modules whose checks are run."""

import importlib
import sys
import traceback

from reader import Reader

reader, passed, failed = Reader(), 0, 0
with reader.driver:
    for module in sys.argv[1:]:
        for name, check in list(vars(importlib.import_module(module)).items()):
            if not name.startswith("check_"):
                continue
            try:
                check(reader)
                assert (log := reader.driver.get_log("browser")) == [], log
                passed += 1
            except AssertionError:
                traceback.print_exc()
                failed += 1
print(passed, "checks pass")
sys.exit(failed > 0)
