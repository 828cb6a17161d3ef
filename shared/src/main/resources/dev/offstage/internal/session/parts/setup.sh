# shellcheck shell=sh
# shellcheck disable=SC2154

# Runs those of the session's setup commands that have not succeeded yet. The file of each has its
# notice on the first line. Their output goes to stderr, whose tail ends a failed turn's error.
run_setup() {
  step=1
  while [ -e "$turn_dir/setup/$step" ]; do
    if [ ! -e "$session_dir/setup.$step.done" ]; then
      head -n 1 "$turn_dir/setup/$step"
      # shellcheck disable=SC2016
      tail -n +2 "$turn_dir/setup/$step" | with_variables sh -c 'eval "$(cat)"' sh >&2 ||
        give_up "Setup command $step exited with code $?. The next turn tries it again."
      true >"$session_dir/setup.$step.done"
      true >"$turn_dir/stderr"
    fi
    step=$((step + 1))
  done
}
