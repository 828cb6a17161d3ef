# shellcheck shell=sh
# Prints what status alone needs. With /dev/null among them, head names even a single file.
echo
head -c 70000 /dev/null "$dir/about.json" "$dir/schema.json" "$dir/ended" 2>/dev/null
if [ -e "$dir/output" ]; then
  section output
  tail -c 16384 "$dir/output" | base64
fi
