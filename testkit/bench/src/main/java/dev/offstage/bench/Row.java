package dev.offstage.bench;

import java.util.List;

/** One subject, measured together with its baseline. */
interface Row {
  /** Throws if Offstage gives a wrong answer, so that no figure is of work left undone. */
  List<Figure> measure(Rig rig) throws Exception;
}
