package org.sparkrpca.jobs.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Results;
import org.sparkrpca.solvers.Decomposition;

/**
 * The page about one run.
 *
 * @param name the input's path
 * @param missing how many entries are
 * @param parameters is read last, since making masks and scores adds to it
 */
public record Report(
    String name,
    Input input,
    long missing,
    List<String> notes,
    Decomposition result,
    Map<String, Object> parameters,
    String blas) {
  /** The finished page, and the warnings that head it. */
  public record Page(String html, List<String> warnings) {}

  public static final String FILE = "report.html";

  private static final int MOST_NOTES = 20;

  /** The page's policy lets it load nothing, and run no script but its own. */
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang='en'><head><meta charset='utf-8'>
      <meta http-equiv='Content-Security-Policy' content="default-src 'none'; img-src data:; \
      style-src 'unsafe-inline'; script-src 'sha256-%s'">
      <meta name='viewport' content='width=device-width, initial-scale=1'>
      <title>Robust PCA of %s</title><style>%s</style></head>
      <body><h1>Robust PCA of %s</h1>
      <p class='aside'>%s. A matrix of %s×%s with %s missing entries, split at rank %s.</p>
      %s<ul class='aside'>%s</ul>%s%s</body></html>
      """;

  /** Writes the page, and returns its warnings. */
  public List<String> write(Results results, Destination destination) throws IOException {
    Page page = page(results);
    destination.write(FILE, out -> out.write(page.html().getBytes(UTF_8)));
    return page.warnings();
  }

  /** Makes the page, in a few passes. */
  public Page page(Results results) {
    List<String> warnings = Warnings.about(results.data(), missing, result);
    Html data =
        input.frameShape().isPresent()
            ? VideoSection.of(input, results)
            : TableSection.of(input, results);
    String title = name.substring(name.lastIndexOf('/') + 1);
    Html page =
        Html.of(
            PAGE,
            Base64.getEncoder().encodeToString(DigestUtils.sha256(VideoSection.SCRIPT)),
            title,
            styleSheet(),
            title,
            input.description(),
            results.data().rows(),
            results.data().columns(),
            missing,
            result.rank(),
            Html.join(warnings.stream().map(text -> Html.of("<p class='warning'>%s</p>", text))),
            Html.join(notes.stream().limit(MOST_NOTES).map(note -> Html.of("<li>%s</li>", note))),
            data,
            SolveSection.of(result, parameters, blas));
    return new Page(page.markup(), warnings);
  }

  private static Html styleSheet() {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new Html(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
