# shellcheck shell=sh

# Prints the media type of the image $1, by its first bytes.
prepare_media_type() {
  case $(od -An -N2 -tx1 "$1" | tr -d ' ') in
    ffd8) echo image/jpeg ;;
    4749) echo image/gif ;;
    5249) echo image/webp ;;
    *) echo image/png ;;
  esac
}

prepare_base64() { base64 <"$1" | tr -d '\r\n'; }
