package org.sparkrpca.jobs.checkpoint;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.dense.SymmetricEigen;
import org.sparkrpca.linalg.matrix.Matrix;

/**
 * All that a solve depends on.
 *
 * @param data the SHA-256 of the entries
 * @param settings the flags, as they were given
 * @param version of this product, with its {@link Build}
 * @param arithmetic a hash of how the driver rounds. A resumed driver finds its singular vectors
 *     again, and with other kernels they might not be those of the stored panels, even in sign.
 */
record Fingerprint(String data, Map<String, String> settings, String version, String arithmetic) {
  /** Takes one pass. */
  static Fingerprint of(Matrix data, Map<String, String> settings, String version)
      throws IOException {
    boolean wide = data.rows() < data.columns();
    Matrix stored = wide ? data.transpose() : data;
    List<String> panels =
        stored.panels(stored.precision()).map((index, panel) -> hash(panel)).collect();
    Dense probe = Dense.gaussian(300, 100, new Random(0));
    Dense vectors = SymmetricEigen.of(probe.transposeTimes(probe)).vectors();
    return new Fingerprint(
        hash(List.of(wide, panels)),
        new TreeMap<>(settings),
        Build.of(version),
        hash(vectors.values()));
  }

  /** How the problem of an earlier run differs from this one, to follow "it was made". */
  Optional<String> otherProblem(Fingerprint earlier) {
    return Stream.concat(settings.keySet().stream(), earlier.settings.keySet().stream())
        .filter(flag -> !Objects.equals(settings.get(flag), earlier.settings.get(flag)))
        .findFirst()
        .map(flag -> "with other settings (%s, not %s)".formatted(earlier.given(flag), given(flag)))
        .or(() -> Optional.of("from other data").filter(unused -> !data.equals(earlier.data)));
  }

  /** Why an earlier run of the same problem cannot be replayed here, in the same form. */
  Optional<String> otherProgram(Fingerprint earlier) {
    if (!version.equals(earlier.version)) {
      return Optional.of("by version " + earlier.version);
    }
    return arithmetic.equals(earlier.arithmetic)
        ? Optional.empty()
        : Optional.of("by a driver whose processor or BLAS rounds differently");
  }

  private String given(String flag) {
    return settings.containsKey(flag) ? (flag + " " + settings.get(flag)).strip() : "no " + flag;
  }

  private static String hash(Object value) throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    Codec.write(
        value,
        new DataOutputStream(new DigestOutputStream(OutputStream.nullOutputStream(), digest)));
    return HexFormat.of().formatHex(digest.digest());
  }
}
