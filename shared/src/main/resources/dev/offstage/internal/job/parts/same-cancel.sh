# shellcheck shell=sh
# A cancel of "the latest turn" that is sent again must not end a turn that has begun since.
for note in "$root/$IN_SESSION"/turns/*/"cancel.$IN_CANCEL"; do
  [ ! -e "$note" ] || { note=${note%/*} && IN_TURN=${note##*/}; }
done
