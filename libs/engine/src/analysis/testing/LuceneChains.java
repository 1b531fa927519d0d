import com.google.gson.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.custom.CustomAnalyzer;
import org.apache.lucene.analysis.payloads.PayloadHelper;
import org.apache.lucene.analysis.tokenattributes.*;
import org.apache.lucene.analysis.util.*;

/**
 * Reads [{charFilters, tokenizer, filters, texts}], where a part is [factory name, arguments] and an argument that
 * names a file is its contents in hexadecimal. Prints a line for each chain: every text's tokens.
 */
public final class LuceneChains {
  public static void main(String[] args) throws IOException {
    var cases = JsonParser.parseReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).getAsJsonArray();
    try (var out = new PrintWriter(System.out)) {
      for (var element : cases) {
        var chain = element.getAsJsonObject();
        var analyzer = build(chain);
        var results = new JsonArray();
        for (var text : chain.getAsJsonArray("texts")) results.add(tokens(analyzer, text.getAsString()));
        out.println(results);
      }
    }
  }

  private static final class InlineFiles implements ResourceLoader {
    private final ResourceLoader classes = new ClasspathResourceLoader(LuceneChains.class.getClassLoader());

    public InputStream openResource(String hex) {
      return new ByteArrayInputStream(HexFormat.of().parseHex(hex));
    }

    public <T> Class<? extends T> findClass(String name, Class<T> type) {
      return classes.findClass(name, type);
    }

    public <T> T newInstance(String name, Class<T> type) {
      return classes.newInstance(name, type);
    }
  }

  private static Analyzer build(JsonObject chain) throws IOException {
    var builder = CustomAnalyzer.builder(new InlineFiles());
    for (var part : chain.getAsJsonArray("charFilters")) builder.addCharFilter(name(part), arguments(part));
    builder.withTokenizer(name(chain.get("tokenizer")), arguments(chain.get("tokenizer")));
    for (var part : chain.getAsJsonArray("filters")) builder.addTokenFilter(name(part), arguments(part));
    return builder.build();
  }

  private static String name(JsonElement part) {
    return part.getAsJsonArray().get(0).getAsString();
  }

  private static Map<String, String> arguments(JsonElement part) {
    var arguments = new HashMap<String, String>();
    var list = part.getAsJsonArray();
    if (list.size() == 1) return arguments;
    for (var entry : list.get(1).getAsJsonObject().entrySet()) arguments.put(entry.getKey(), entry.getValue().getAsString());
    return arguments;
  }

  private static JsonArray tokens(Analyzer analyzer, String text) throws IOException {
    var listed = new JsonArray();
    try (var tokens = analyzer.tokenStream("text", text)) {
      var term = tokens.addAttribute(CharTermAttribute.class);
      var step = tokens.addAttribute(PositionIncrementAttribute.class);
      var length = tokens.addAttribute(PositionLengthAttribute.class);
      var offsets = tokens.addAttribute(OffsetAttribute.class);
      var payload = tokens.addAttribute(PayloadAttribute.class);
      tokens.reset();
      for (int position = -1; tokens.incrementToken(); ) {
        var token = new JsonObject();
        token.addProperty("term", term.toString());
        token.addProperty("position", position += step.getPositionIncrement());
        token.addProperty("positionLength", length.getPositionLength());
        token.addProperty("start", offsets.startOffset());
        token.addProperty("end", offsets.endOffset());
        var bytes = payload.getPayload();
        if (bytes != null) token.addProperty("payload", (double) PayloadHelper.decodeFloat(bytes.bytes, bytes.offset));
        listed.add(token);
      }
      tokens.end();
    }
    return listed;
  }
}
