package org.sparkrpca.jobs.io;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Values that a task reads one at a time. The file is closed at its end, or at a failure. */
public final class Stepwise<T> implements Iterator<T> {
  /** Reads the next value, or returns null at the end. */
  @FunctionalInterface
  public interface Step<T> {
    @Nullable T next() throws IOException;
  }

  private final Closeable file;
  private final Step<T> step;
  private @Nullable T next;
  private boolean ended;

  public Stepwise(Closeable file, Step<T> step) {
    this.file = file;
    this.step = step;
  }

  @Override
  public boolean hasNext() {
    if (next == null && !ended) {
      try (Closeable unlessMore = this::endUnlessMore) {
        next = step.next();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return next != null;
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    T value = requireNonNull(next);
    next = null;
    return value;
  }

  private void endUnlessMore() throws IOException {
    if (next == null) {
      ended = true;
      file.close();
    }
  }
}
