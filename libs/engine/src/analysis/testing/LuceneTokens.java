import com.google.gson.JsonParser;
import java.io.*;
import java.nio.charset.StandardCharsets;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.*;

/** Reads one JSON string a line, and prints a line of its tokens, each as "term position start end" and a tab. */
public final class LuceneTokens {
  public static void main(String[] args) throws IOException {
    Analyzer analyzer = args[0].equals("english") ? new EnglishAnalyzer() : new StandardAnalyzer();
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    try (var out = new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8))) {
      for (String line; (line = lines.readLine()) != null; ) {
        print(analyzer, JsonParser.parseString(line).getAsString(), out);
      }
    }
  }

  private static void print(Analyzer analyzer, String text, Writer out) throws IOException {
    try (var tokens = analyzer.tokenStream("text", text)) {
      var term = tokens.addAttribute(CharTermAttribute.class);
      var step = tokens.addAttribute(PositionIncrementAttribute.class);
      var offsets = tokens.addAttribute(OffsetAttribute.class);
      tokens.reset();
      for (int position = -1; tokens.incrementToken(); ) {
        position += step.getPositionIncrement();
        out.write(term + " " + position + " " + offsets.startOffset() + " " + offsets.endOffset() + "\t");
      }
      tokens.end();
    }
    out.write("\n");
  }
}
