#!/bin/sh
# Prints up to IN_BYTES of the turn's image number IN_IMAGE, which the runner has kept.
. ./journal.sh
section image
head -c "$IN_BYTES" "journal/image.$IN_IMAGE" 2>/dev/null | base64
reply sent
