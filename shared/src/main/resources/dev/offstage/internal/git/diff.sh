#!/bin/sh
# Reports the changes since the baseline. IN_EXCLUDE has patterns to leave out, and IN_ATTRIBUTES
# may mark files as binary or as unnameable.
. ./changes.sh
. ./report.sh

make_diff() { find_changes && print_changes --binary; }

use_lists
open_baseline
reporting make_diff
