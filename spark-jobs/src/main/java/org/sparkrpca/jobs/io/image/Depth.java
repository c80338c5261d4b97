package org.sparkrpca.jobs.io.image;

import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.linalg.panel.Precision;

/** The type of an image's samples, and the precision that holds them without loss. */
enum Depth {
  EIGHT_BITS("8-bit", Precision.BYTE),
  SIXTEEN_BITS("16-bit", Precision.FLOAT),
  SIGNED("signed 16-bit", Precision.FLOAT),
  FLOAT("32-bit floating-point", Precision.FLOAT),
  DOUBLE("64-bit floating-point", Precision.DOUBLE);

  final String label;
  final Precision precision;

  Depth(String label, Precision precision) {
    this.label = label;
    this.precision = precision;
  }

  /** Null for pixels that cannot be read faithfully. */
  static @Nullable Depth of(ColorModel model) {
    if (!(model instanceof ComponentColorModel)) {
      return EIGHT_BITS;
    }
    if (model.getNumColorComponents() != 1 && model.getNumColorComponents() != 3) {
      return null;
    }
    return switch (model.getTransferType()) {
      case DataBuffer.TYPE_BYTE -> EIGHT_BITS;
      case DataBuffer.TYPE_USHORT -> SIXTEEN_BITS;
      case DataBuffer.TYPE_SHORT -> SIGNED;
      case DataBuffer.TYPE_FLOAT -> FLOAT;
      case DataBuffer.TYPE_DOUBLE -> DOUBLE;
      default -> null;
    };
  }
}
