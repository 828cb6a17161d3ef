#!/bin/sh
# Sends the first IN_BYTES of a file.
. ./files.sh
require_file
head -c "$IN_BYTES" "$file" | send_data
