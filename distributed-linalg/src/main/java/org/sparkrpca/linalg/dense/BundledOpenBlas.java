package org.sparkrpca.linalg.dense;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.presets.openblas_nolapack;

/**
 * Binds netlib to the OpenBLAS in our own jar.
 *
 * <p>netlib chooses its library once per class loader, and in a notebook MLlib may already have
 * made it settle for pure Java. So its JNI classes are loaded a second time, privately.
 */
final class BundledOpenBlas {
  private BundledOpenBlas() {}

  static Blas.Library load() throws IOException, ReflectiveOperationException {
    Path binding = Path.of(Loader.load(org.bytedeco.openblas.global.openblas_nolapack.class));
    // Tasks are the unit of parallelism, and one thread also makes the rounding repeatable.
    openblas_nolapack.blas_set_num_threads(1);
    String library = libraryBeside(binding).toString();
    ClassLoader loader = new PrivateNetlib();
    return new Blas.Library(
        (BLAS) bind(loader, "blas", "JNIBLAS", library),
        (LAPACK) bind(loader, "lapack", "JNILAPACK", library),
        "OpenBLAS (native, bundled)",
        null);
  }

  private static Path libraryBeside(Path binding) throws IOException {
    // JavaCPP unpacks the whole library, LAPACK included, under the name of its smallest binding.
    return Stream.of(
            "libopenblas_nolapack.so.0",
            "libopenblas_nolapack.0.dylib",
            "libopenblas.so.0",
            "libopenblas.0.dylib")
        .map(binding::resolveSibling)
        .filter(Files::exists)
        .findFirst()
        .orElseThrow(() -> new IOException("No OpenBLAS was unpacked beside " + binding));
  }

  private static Object bind(ClassLoader loader, String module, String type, String library)
      throws ReflectiveOperationException {
    String property = "dev.ludovic.netlib." + module + ".nativeLibPath";
    String previous = System.getProperty(property);
    System.setProperty(property, library);
    try {
      Method instance =
          loader.loadClass("dev.ludovic.netlib." + module + "." + type).getMethod("getInstance");
      instance.setAccessible(true);
      return instance.invoke(null);
    } finally {
      if (previous == null) {
        System.clearProperty(property);
      } else {
        System.setProperty(property, previous);
      }
    }
  }

  /** Defines netlib's implementation classes anew, and shares its interfaces. */
  private static final class PrivateNetlib extends ClassLoader {
    PrivateNetlib() {
      super(BLAS.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (!name.matches("dev\\.ludovic\\.netlib\\.\\w+\\.(JNI|Abstract).*")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (in == null) {
          throw new ClassNotFoundException(name);
        }
        byte[] bytes = in.readAllBytes();
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
