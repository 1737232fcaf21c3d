package org.sojourn;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A model, file or option that Sojourn refuses. The message names the cause. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Formats the message as {@link String#format} does, whatever the locale. */
  @Internal
  @SuppressWarnings("AnnotateFormatMethod")
  public InputException(String format, @Nullable Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments));
  }
}
