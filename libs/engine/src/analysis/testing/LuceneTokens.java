import com.google.gson.*;
import java.io.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.*;

/** Reads {analyzer, texts}. Prints a JSON string for each text: "term position start end" and a tab for each token. */
public final class LuceneTokens {
  public static void main(String[] args) throws IOException {
    var input = JsonParser.parseReader(new InputStreamReader(System.in)).getAsJsonObject();
    boolean english = input.get("analyzer").getAsString().equals("english");
    Analyzer analyzer = english ? new EnglishAnalyzer() : new StandardAnalyzer();
    try (var out = new PrintWriter(System.out)) {
      for (var text : input.getAsJsonArray("texts")) out.println(new JsonPrimitive(tokens(analyzer, text.getAsString())));
    }
  }

  private static String tokens(Analyzer analyzer, String text) throws IOException {
    var listed = new StringBuilder();
    try (var tokens = analyzer.tokenStream("text", text)) {
      var term = tokens.addAttribute(CharTermAttribute.class);
      var step = tokens.addAttribute(PositionIncrementAttribute.class);
      var offsets = tokens.addAttribute(OffsetAttribute.class);
      tokens.reset();
      for (int position = -1; tokens.incrementToken(); ) {
        position += step.getPositionIncrement();
        listed.append(term + " " + position + " " + offsets.startOffset() + " " + offsets.endOffset() + "\t");
      }
      tokens.end();
    }
    return listed.toString();
  }
}
