import com.google.gson.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.miscellaneous.PerFieldAnalyzerWrapper;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.index.Term;
import org.apache.lucene.queryparser.classic.*;
import org.apache.lucene.search.*;

/** Reads [{text, operator}] and prints a line for each: Lucene's query in skerry's form, or null if it is refused. */
public final class LuceneParse {
  public static void main(String[] args) {
    var analyzer = new PerFieldAnalyzerWrapper(new StandardAnalyzer(), Map.of("prose", new EnglishAnalyzer()));
    for (var element : JsonParser.parseReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).getAsJsonArray()) {
      var task = element.getAsJsonObject();
      var parser = new QueryParser("body", analyzer);
      parser.setAllowLeadingWildcard(true);
      parser.setSplitOnWhitespace(true);
      parser.setDefaultOperator(QueryParser.Operator.valueOf(task.get("operator").getAsString().toUpperCase(Locale.ROOT)));
      Object answer;
      try {
        answer = describe(parser.parse(task.get("text").getAsString()));
      } catch (ParseException | IllegalArgumentException refusal) {
        answer = null;
      }
      System.out.println(new Gson().toJson(answer));
    }
  }

  private static Map<String, Object> describe(Query query) {
    if (query instanceof MatchAllDocsQuery) return Map.of("type", "all");
    if (query instanceof BoostQuery q) {
      return Map.of("type", "boolean", "must", List.of(describe(q.getQuery())), "boost", q.getBoost());
    }
    if (query instanceof TermQuery q) return leaf("term", "term", q.getTerm());
    if (query instanceof PrefixQuery q) return leaf("prefix", "prefix", q.getPrefix());
    if (query instanceof WildcardQuery q) return leaf("wildcard", "pattern", q.getTerm());
    if (query instanceof RegexpQuery q) return leaf("regexp", "pattern", q.getRegexp());
    if (query instanceof FuzzyQuery q) {
      return Map.of("type", "fuzzy", "field", q.getField(), "term", q.getTerm().text(), "maxEdits", q.getMaxEdits());
    }
    if (query instanceof PhraseQuery q) {
      var terms = Arrays.stream(q.getTerms()).map(Term::text).toList();
      return Map.of(
          "type", "phrase", "field", q.getField(), "terms", terms, "positions", q.getPositions(), "slop", q.getSlop());
    }
    if (query instanceof TermRangeQuery q) {
      var range = new HashMap<String, Object>(Map.of("type", "termRange", "field", q.getField()));
      if (q.getLowerTerm() != null) range.put(q.includesLower() ? "gte" : "gt", q.getLowerTerm().utf8ToString());
      if (q.getUpperTerm() != null) range.put(q.includesUpper() ? "lte" : "lt", q.getUpperTerm().utf8ToString());
      return range;
    }
    var bool = (BooleanQuery) query;
    return Map.of(
        "type", "boolean",
        "must", clauses(bool, BooleanClause.Occur.MUST),
        "should", clauses(bool, BooleanClause.Occur.SHOULD),
        "mustNot", clauses(bool, BooleanClause.Occur.MUST_NOT));
  }

  private static Map<String, Object> leaf(String type, String key, Term term) {
    return Map.of("type", type, "field", term.field(), key, term.text());
  }

  private static List<?> clauses(BooleanQuery query, BooleanClause.Occur occur) {
    return query.clauses().stream().filter(c -> c.getOccur() == occur).map(c -> describe(c.getQuery())).toList();
  }
}
