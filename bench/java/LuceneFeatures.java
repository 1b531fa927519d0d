import com.google.gson.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.facet.*;
import org.apache.lucene.facet.range.LongRange;
import org.apache.lucene.facet.range.LongRangeFacetCounts;
import org.apache.lucene.facet.sortedset.*;
import org.apache.lucene.geo.Polygon;
import org.apache.lucene.index.*;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.*;
import org.apache.lucene.search.grouping.*;
import org.apache.lucene.search.uhighlight.UnifiedHighlighter;
import org.apache.lucene.store.*;
import org.apache.lucene.util.BytesRef;

/** Lucene's sorts, facets, groups, geo queries and highlights. src/features/skerry-features.ts is its counterpart. */
public final class LuceneFeatures {
  // Longer than skerry's, because a round takes Lucene longer and its compiler needs as many.
  private static final long WARM_UP_NANOS = 20_000_000_000L;
  private static final int TIMED_ROUNDS = 7;
  private static final int HITS_OF_A_GROUP = 3;
  private static final List<String> KEYWORDS = List.of("source", "name");

  private record Circle(double[] center, double meters) {}

  private record Task(String query, String[] sort, double[] nearest, String facet, long[] edges, String group,
      double[][] box, Circle circle, double[][] polygon, String highlight) {}

  private record Answer(List<String> exact, List<Double> close) {}

  /** Does the work that is timed, and gives what puts its result into words. */
  private interface Trial {
    Supplier<Answer> run() throws IOException;
  }

  private final IndexSearcher searcher;
  private final Map<String, SortedSetDocValuesReaderState> facetStates = new HashMap<>();

  private LuceneFeatures(Directory directory) throws IOException {
    searcher = new IndexSearcher(DirectoryReader.open(directory));
    searcher.setQueryCache(null);
    for (String field : KEYWORDS) {
      facetStates.put(field, new DefaultSortedSetDocValuesReaderState(searcher.getIndexReader(), "$" + field));
    }
  }

  public static void main(String[] args) throws Exception {
    var gson = new Gson();
    try (Directory directory = new MMapDirectory(Path.of(args[1]))) {
      if (args[0].equals("index")) {
        index(directory, Path.of(args[2]));
        System.out.println("{}");
        return;
      }
      var features = new LuceneFeatures(directory);
      var trials = new ArrayList<Trial>();
      for (Task task : gson.fromJson(Files.readString(Path.of(args[2])), Task[].class)) trials.add(features.trial(task));
      var out = new PrintStream(System.out, true, "UTF-8");
      out.println(gson.toJson(args[0].equals("answer") ? answer(trials) : time(trials)));
    }
  }

  /** One thread and merges of neighbours keep the documents in order. */
  private static void index(Directory directory, Path corpus) throws IOException {
    var config = new IndexWriterConfig(new StandardAnalyzer()).setRAMBufferSizeMB(256).setMergePolicy(new LogDocMergePolicy());
    var facets = new FacetsConfig();
    for (String field : KEYWORDS) facets.setIndexFieldName(field, "$" + field);
    try (var writer = new IndexWriter(directory, config); var lines = Files.newBufferedReader(corpus)) {
      for (String line; (line = lines.readLine()) != null; ) writer.addDocument(facets.build(document(line)));
      writer.forceMerge(1);
    }
  }

  private static Document document(String line) {
    var json = JsonParser.parseString(line).getAsJsonObject();
    var document = new Document();
    document.add(new TextField("body", json.get("body").getAsString(), Field.Store.YES));
    for (String field : KEYWORDS) {
      String value = json.get(field).getAsString();
      document.add(new SortedDocValuesField(field, new BytesRef(value)));
      document.add(new SortedSetDocValuesFacetField(field, value));
    }
    document.add(new LongPoint("length", json.get("length").getAsLong()));
    document.add(new NumericDocValuesField("length", json.get("length").getAsLong()));
    double lat = json.getAsJsonObject("at").get("lat").getAsDouble();
    double lon = json.getAsJsonObject("at").get("lon").getAsDouble();
    document.add(new LatLonPoint("at", lat, lon));
    document.add(new LatLonDocValuesField("at", lat, lon));
    return document;
  }

  private static List<Answer> answer(List<Trial> trials) throws IOException {
    var answers = new ArrayList<Answer>();
    for (Trial trial : trials) answers.add(trial.run().get());
    return answers;
  }

  private static double[] time(List<Trial> trials) throws IOException {
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) for (Trial trial : trials) trial.run();
    double[] best = new double[trials.size()];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    for (int round = 0; round < TIMED_ROUNDS; round++) {
      for (int i = 0; i < best.length; i++) {
        long start = System.nanoTime();
        trials.get(i).run();
        best[i] = Math.min(best[i], (System.nanoTime() - start) / 1e3);
      }
    }
    return best;
  }

  private Trial trial(Task task) throws Exception {
    Query query = new QueryParser("body", new StandardAnalyzer()).parse(task.query);
    if (task.sort != null) return sorted(query, new Sort(Stream.of(task.sort).map(key -> sortField(key, query)).toArray(SortField[]::new)));
    if (task.nearest != null) return sorted(query, new Sort(LatLonDocValuesField.newDistanceSort("at", task.nearest[0], task.nearest[1])));
    if (task.facet != null || task.edges != null) return faceted(query, task);
    if (task.group != null) return grouped(query, task.group);
    if (task.highlight != null) return highlighted(query, task.highlight);
    Query shape = shape(task);
    return () -> {
      int count = searcher.count(shape);
      return () -> new Answer(List.of(String.valueOf(count)), List.of());
    };
  }

  private static SortField sortField(String key, Query query) {
    if (key.equals("_score")) return SortField.FIELD_SCORE;
    String field = key.replaceFirst("^-", "");
    if (KEYWORDS.contains(field)) return new SortField(field, SortField.Type.STRING, key.startsWith("-"));
    var number = new SortField(field, SortField.Type.LONG, key.startsWith("-"));
    // Lets Lucene skip the documents that cannot compete. In 8.8 that can throw on a disjunction, which so goes without.
    boolean isDisjunction = query instanceof BooleanQuery bool && bool.clauses().stream().noneMatch(BooleanClause::isRequired);
    if (!isDisjunction) number.setCanUsePoints();
    return number;
  }

  private static Query shape(Task task) {
    if (task.box != null) return LatLonPoint.newBoxQuery("at", task.box[0][0], task.box[1][0], task.box[0][1], task.box[1][1]);
    if (task.circle != null) return LatLonPoint.newDistanceQuery("at", task.circle.center[0], task.circle.center[1], task.circle.meters);
    IntFunction<double[]> axis = i -> Stream.of(task.polygon).mapToDouble(vertex -> vertex[i]).toArray();
    return LatLonPoint.newPolygonQuery("at", new Polygon(axis.apply(0), axis.apply(1)));
  }

  private Trial sorted(Query query, Sort sort) {
    return () -> {
      var collector = TopFieldCollector.create(sort, 10, 10);
      searcher.search(query, collector);
      ScoreDoc[] hits = collector.topDocs().scoreDocs;
      return () -> {
        var answer = new Answer(new ArrayList<>(), new ArrayList<>());
        for (ScoreDoc hit : hits) {
          Object value = ((FieldDoc) hit).fields[0];
          if (value instanceof Double meters) answer.close.add(meters);
          else answer.exact.add(hit.doc + " " + text(value));
        }
        return answer;
      };
    };
  }

  private Trial faceted(Query query, Task task) {
    LongRange[] ranges = task.edges == null ? null : IntStream.range(1, task.edges.length)
        .mapToObj(i -> new LongRange(String.valueOf(task.edges[i]), task.edges[i - 1], true, task.edges[i], false))
        .toArray(LongRange[]::new);
    return () -> {
      // As in skerry, one search prunes and the other does not score.
      TopDocs top = topTen(query);
      var matches = new FacetsCollector();
      searcher.search(query, matches);
      FacetResult result = ranges == null
          ? new SortedSetDocValuesFacetCounts(facetStates.get(task.facet), matches).getTopChildren(10, task.facet)
          : new LongRangeFacetCounts("length", matches, ranges).getTopChildren(10, "length");
      return () -> new Answer(
          result == null ? List.of() : Stream.of(result.labelValues).map(count -> count.label + " " + count.value).toList(),
          scores(Stream.of(top.scoreDocs)));
    };
  }

  private Trial grouped(Query query, String field) {
    return () -> {
      TopGroups<BytesRef> top = new GroupingSearch(field).setGroupDocsLimit(HITS_OF_A_GROUP).search(searcher, query, 0, 10);
      return () -> new Answer(
          Stream.of(top.groups).map(group -> text(group.groupValue) + " " + group.totalHits.value).toList(),
          scores(Stream.of(top.groups).flatMap(group -> Stream.of(group.scoreDocs))));
    };
  }

  private Trial highlighted(Query query, String field) {
    var highlighter = new UnifiedHighlighter(searcher, new StandardAnalyzer());
    highlighter.setMaxLength(Integer.MAX_VALUE - 1);
    return () -> {
      TopDocs top = topTen(query);
      String[] snippets = highlighter.highlight(field, query, top, 3);
      return () -> new Answer(
          Stream.of(snippets).map(snippet -> String.valueOf(snippet.contains("<b>"))).toList(), scores(Stream.of(top.scoreDocs)));
    };
  }

  private TopDocs topTen(Query query) throws IOException {
    var collector = TopScoreDocCollector.create(10, 10);
    searcher.search(query, collector);
    return collector.topDocs();
  }

  private static List<Double> scores(Stream<ScoreDoc> hits) {
    return hits.map(hit -> (double) hit.score).toList();
  }

  private static String text(Object value) {
    return value instanceof BytesRef bytes ? bytes.utf8ToString() : String.valueOf(value);
  }
}
