package dev.offstage.bench;

import java.util.List;

/** The work that SnapStart leaves for the first poll. Lambda's own restore comes on top. */
final class PrimedRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    Samples primed = new Samples();
    Samples usual = new Samples();
    try (ColdStarts starts = new ColdStarts(rig)) {
      for (int round = 0; round < rig.size(11, 1); round++) {
        usual.add(starts.conventional().wallMillis());
        primed.add(starts.primed().wallMillis());
      }
    }
    return List.of(
        Figure.of("First poll after priming, on new connections", primed.median(), "ms")
            .against(usual.median())
            .ratioAtMost(0.08));
  }
}
