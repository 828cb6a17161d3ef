package dev.offstage.cli.flags;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Ids;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Refuses, as bad usage, what cannot be the id of a session or a turn. */
public final class IdConverter implements ITypeConverter<String> {
  @Override
  public String convert(String value) {
    try {
      return Ids.require("the id", value);
    } catch (OffstageException e) {
      throw new TypeConversionException(e.detail());
    }
  }
}
