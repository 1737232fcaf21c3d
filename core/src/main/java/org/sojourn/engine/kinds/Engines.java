package org.sojourn.engine.kinds;

import java.util.List;
import java.util.function.BiFunction;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.sampler.SamplerKind;

/** Every kind of engine. A new one is its own files, and a row here. */
public enum Engines {
  EXACT(ExactEngine::of),
  ONE_WALKER(WalkerEngine::new),
  BUNDLE(BundleEngine::of),
  LADDER(LadderEngine::of);

  @SuppressWarnings("ImmutableEnumChecker") // Each is a reference to a static method.
  private final BiFunction<Forms, Method, Engine> maker;

  Engines(BiFunction<Forms, Method, Engine> maker) {
    this.maker = maker;
  }

  /** A method of this kind, with no rungs or notes yet. */
  public Method method(SamplerKind sampler, int walkers, boolean automatic) {
    return new Method(
        name(), sampler, walkers, new double[0], automatic, List.of(), List.of(), List.of());
  }

  /** Makes a method's engine. An exact one is solved here. */
  public static Engine build(Forms forms, Method method) {
    return valueOf(method.engine()).maker.apply(forms, method);
  }
}
