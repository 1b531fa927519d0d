import com.google.gson.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.AnalyzerWrapper;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.similarities.*;
import org.apache.lucene.search.spans.*;
import org.apache.lucene.store.ByteBuffersDirectory;

/** Reads {documents, deleted, queries, similarity?} and prints, for each query, a line with every match as [doc, score]. */
public final class LuceneSearch {
  public static void main(String[] args) throws IOException {
    var input = JsonParser.parseReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).getAsJsonObject();
    var config = new IndexWriterConfig(analyzer()).setMergePolicy(NoMergePolicy.INSTANCE).setRAMBufferSizeMB(512);
    var writer = new IndexWriter(new ByteBuffersDirectory(), config);
    for (var document : array(input, "documents")) writer.addDocument(document(document.getAsJsonObject()));
    for (var id : array(input, "deleted")) writer.deleteDocuments(new Term("id", id.getAsString()));

    var searcher = new IndexSearcher(DirectoryReader.open(writer));
    if (input.has("similarity")) searcher.setSimilarity(similarity(input.getAsJsonObject("similarity")));
    for (var query : array(input, "queries")) {
      var hits = new ArrayList<double[]>();
      for (var hit : searcher.search(query(query), Integer.MAX_VALUE).scoreDocs) {
        hits.add(new double[] {hit.doc, hit.score});
      }
      System.out.println(new Gson().toJson(hits));
    }
  }

  private static Similarity similarity(JsonObject json) {
    if (text(json, "type").equals("classic")) return new ClassicSimilarity();
    return new BM25Similarity(number(json, "k1", 1.2).floatValue(), number(json, "b", 0.75).floatValue());
  }

  private static Analyzer analyzer() {
    return new AnalyzerWrapper(Analyzer.PER_FIELD_REUSE_STRATEGY) {
      @Override
      protected Analyzer getWrappedAnalyzer(String field) {
        return field.equals("prose") ? new EnglishAnalyzer() : new StandardAnalyzer();
      }

      @Override
      public int getPositionIncrementGap(String field) {
        return 100;
      }
    };
  }

  private static Document document(JsonObject json) {
    var document = new Document();
    document.add(new StringField("id", text(json, "id"), Field.Store.NO));
    for (var element : array(json, "fields")) {
      var field = element.getAsJsonObject();
      String name = text(field, "name");
      boolean isText = text(field, "type").equals("text");
      for (var value : array(field, "values")) {
        document.add(new Field(name, value.getAsString(), isText ? TextField.TYPE_NOT_STORED : StringField.TYPE_NOT_STORED));
      }
    }
    return document;
  }

  private static Query query(JsonElement element) {
    var json = element.getAsJsonObject();
    return new BoostQuery(unboosted(json), number(json, "boost", 1).floatValue());
  }

  private static Query unboosted(JsonObject json) {
    String field = text(json, "field");
    return switch (text(json, "type")) {
      case "all" -> new MatchAllDocsQuery();
      case "none" -> new MatchNoDocsQuery();
      case "term" -> new TermQuery(new Term(field, text(json, "term")));
      case "phrase" -> phrase(json);
      case "boolean" -> bool(json);
      case "disjunctionMax" ->
          new DisjunctionMaxQuery(queries(json, "queries"), number(json, "tieBreaker", 0).floatValue());
      case "constantScore" -> new ConstantScoreQuery(query(json.get("query")));
      case "prefix" -> new PrefixQuery(new Term(field, text(json, "prefix")));
      case "wildcard" -> new WildcardQuery(new Term(field, text(json, "pattern")));
      case "regexp" -> new RegexpQuery(new Term(field, text(json, "pattern")));
      case "exists" -> new PrefixQuery(new Term(field, ""));
      case "termRange" -> TermRangeQuery.newStringRange(
          field, text(json, json.has("gt") ? "gt" : "gte"), text(json, json.has("lt") ? "lt" : "lte"),
          !json.has("gt"), !json.has("lt"));
      case "fuzzy" -> new FuzzyQuery(
          new Term(field, text(json, "term")), number(json, "maxEdits", 2).intValue(),
          number(json, "prefixLength", 0).intValue(), number(json, "maxExpansions", 50).intValue(),
          !json.has("transpositions") || json.get("transpositions").getAsBoolean());
      case "termSet" -> new TermInSetQuery(field, Arrays.stream(terms(field, array(json, "terms"))).map(Term::bytes).toList());
      case "synonym" -> {
        var synonyms = new SynonymQuery.Builder(field);
        for (var term : terms(field, array(json, "terms"))) synonyms.addTerm(term);
        yield synonyms.build();
      }
      case "multiPhrase" -> multiPhrase(json);
      default -> span(json);
    };
  }

  private static SpanQuery span(JsonElement element) {
    var json = element.getAsJsonObject();
    var clauses = new ArrayList<SpanQuery>();
    for (var clause : array(json, "clauses")) clauses.add(span(clause));
    return switch (text(json, "type")) {
      case "term" -> new SpanTermQuery(new Term(text(json, "field"), text(json, "term")));
      case "spanNear" -> new SpanNearQuery(
          clauses.toArray(SpanQuery[]::new), number(json, "slop", 0).intValue(), json.get("ordered").getAsBoolean());
      case "spanOr" -> new SpanOrQuery(clauses.toArray(SpanQuery[]::new));
      case "spanNot" -> new SpanNotQuery(
          span(json.get("include")), span(json.get("exclude")),
          number(json, "before", 0).intValue(), number(json, "after", 0).intValue());
      case "spanFirst" -> new SpanFirstQuery(span(json.get("query")), json.get("end").getAsInt());
      case "spanFieldMask" -> new FieldMaskingSpanQuery(span(json.get("query")), text(json, "field"));
      default -> throw new IllegalArgumentException(json.toString());
    };
  }

  private static Query multiPhrase(JsonObject json) {
    var phrase = new MultiPhraseQuery.Builder().setSlop(number(json, "slop", 0).intValue());
    for (var word : array(json, "terms")) phrase.add(terms(text(json, "field"), word.getAsJsonArray()));
    return phrase.build();
  }

  private static Term[] terms(String field, JsonArray texts) {
    var terms = new ArrayList<Term>();
    for (var text : texts) terms.add(new Term(field, text.getAsString()));
    return terms.toArray(Term[]::new);
  }

  private static Query phrase(JsonObject json) {
    var phrase = new PhraseQuery.Builder().setSlop(number(json, "slop", 0).intValue());
    var terms = array(json, "terms");
    for (int i = 0; i < terms.size(); i++) {
      int position = json.has("positions") ? array(json, "positions").get(i).getAsInt() : i;
      phrase.add(new Term(text(json, "field"), terms.get(i).getAsString()), position);
    }
    return phrase.build();
  }

  private static Query bool(JsonObject json) {
    var bool = new BooleanQuery.Builder().setMinimumNumberShouldMatch(number(json, "minimumShouldMatch", 0).intValue());
    Map.of("must", Occur.MUST, "should", Occur.SHOULD, "filter", Occur.FILTER, "mustNot", Occur.MUST_NOT)
        .forEach((key, occur) -> queries(json, key).forEach(clause -> bool.add(clause, occur)));
    return bool.build();
  }

  private static List<Query> queries(JsonObject json, String key) {
    var queries = new ArrayList<Query>();
    for (var element : array(json, key)) queries.add(query(element));
    return queries;
  }

  private static JsonArray array(JsonObject json, String key) {
    return json.has(key) ? json.getAsJsonArray(key) : new JsonArray();
  }

  private static String text(JsonObject json, String key) {
    return json.has(key) ? json.get(key).getAsString() : null;
  }

  private static Number number(JsonObject json, String key, Number otherwise) {
    return json.has(key) ? json.get(key).getAsNumber() : otherwise;
  }
}
