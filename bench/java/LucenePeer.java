import com.google.gson.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queryparser.classic.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.*;
import org.apache.lucene.util.Version;

/** Apache Lucene as a source of right answers and as a peer to time. src/skerry-peer.ts is its counterpart. */
public final class LucenePeer {
  private static final int TIMED_ROUNDS = 7;
  private static final int UPDATE_EVERY = 10;

  private record Task(String kind, Query query) {}

  public static void main(String[] args) throws Exception {
    try (Directory directory = new MMapDirectory(Path.of(args[1]))) {
      switch (args[0]) {
        case "index" -> index(directory, Path.of(args[2]), Integer.parseInt(args[3]));
        case "update" -> indexAndUpdate(directory, Path.of(args[2]), Integer.parseInt(args[3]));
        case "answer" -> answer(open(directory), tasks(Path.of(args[2])));
        case "time" -> time(open(directory), tasks(Path.of(args[2])), Long.parseLong(args[3]));
        default -> throw new IllegalArgumentException("unknown command: " + args[0]);
      }
    } catch (ExecutionException | ParseException error) {
      System.err.println((error instanceof ExecutionException ? error.getCause() : error).getMessage());
      System.exit(1);
    }
  }

  private static void index(Directory directory, Path corpus, int threads) throws Exception {
    var config = new IndexWriterConfig(new StandardAnalyzer())
        .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
        .setRAMBufferSizeMB(256);
    var result = new JsonObject();
    long start = System.nanoTime();
    try (var writer = new IndexWriter(directory, config); var lines = Files.newBufferedReader(corpus)) {
      Callable<Void> feed = () -> {
        for (String line; (line = lines.readLine()) != null; ) {
          if (!line.isBlank()) writer.addDocument(document(line));
        }
        return null;
      };
      var pool = Executors.newFixedThreadPool(threads);
      var feeds = pool.invokeAll(Collections.nCopies(threads, feed));
      pool.shutdown();
      for (var done : feeds) done.get();
      writer.commit();
      result.addProperty("indexSeconds", (System.nanoTime() - start) / 1e9);
      result.addProperty("documents", writer.getDocStats().numDocs);
      writer.forceMerge(1);
    }
    report(result, directory);
  }

  /** One thread and no merges, so that both sides end with the very same segments. */
  private static void indexAndUpdate(Directory directory, Path corpus, int segmentDocuments) throws Exception {
    var config = new IndexWriterConfig(new StandardAnalyzer())
        .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
        .setMaxBufferedDocs(segmentDocuments)
        .setRAMBufferSizeMB(IndexWriterConfig.DISABLE_AUTO_FLUSH)
        .setMergePolicy(NoMergePolicy.INSTANCE)
        .setUseCompoundFile(false);
    var result = new JsonObject();
    long start = System.nanoTime();
    try (var writer = new IndexWriter(directory, config)) {
      for (boolean isUpdate : List.of(false, true)) {
        try (var lines = Files.newBufferedReader(corpus)) {
          int place = 0;
          for (String line; (line = lines.readLine()) != null; ) {
            if (line.isBlank() || (isUpdate && place++ % UPDATE_EVERY != 0)) continue;
            var document = document(line);
            if (isUpdate) writer.updateDocument(new Term("id", document.get("id")), document);
            else writer.addDocument(document);
          }
        }
        writer.commit();
      }
      result.addProperty("indexSeconds", (System.nanoTime() - start) / 1e9);
      result.addProperty("documents", writer.getDocStats().numDocs);
    }
    report(result, directory);
  }

  private static void report(JsonObject result, Directory directory) throws IOException {
    long bytes = 0;
    for (String file : directory.listAll()) bytes += directory.fileLength(file);
    result.addProperty("bytes", bytes);
    result.addProperty("version", Version.LATEST.toString());
    System.out.println(result);
  }

  private static Document document(String line) {
    var json = JsonParser.parseString(line).getAsJsonObject();
    var document = new Document();
    document.add(new StringField("id", field(json, "id").getAsString(), Field.Store.YES));
    document.add(new StringField("source", field(json, "source").getAsString(), Field.Store.YES));
    document.add(new TextField("title", field(json, "title").getAsString(), Field.Store.YES));
    document.add(new TextField("body", field(json, "body").getAsString(), Field.Store.YES));
    long length = field(json, "length").getAsLong();
    document.add(new LongPoint("length", length));
    document.add(new NumericDocValuesField("length", length));
    return document;
  }

  private static JsonElement field(JsonObject json, String name) {
    if (json.has(name)) return json.get(name);
    throw new IllegalArgumentException("A document of the corpus has no \"" + name + "\".");
  }

  private static IndexSearcher open(Directory directory) throws IOException {
    var searcher = new IndexSearcher(DirectoryReader.open(directory));
    searcher.setQueryCache(null);
    return searcher;
  }

  private static List<Task> tasks(Path queries) throws Exception {
    var parser = new QueryParser("body", new StandardAnalyzer()) {
      @Override
      protected Query getRangeQuery(String field, String from, String to, boolean withFrom, boolean withTo)
          throws ParseException {
        if (!field.equals("length")) return super.getRangeQuery(field, from, to, withFrom, withTo);
        long low = from == null ? Long.MIN_VALUE : Long.parseLong(from) + (withFrom ? 0 : 1);
        long high = to == null ? Long.MAX_VALUE : Long.parseLong(to) - (withTo ? 0 : 1);
        return new IndexOrDocValuesQuery(
            LongPoint.newRangeQuery(field, low, high), NumericDocValuesField.newSlowRangeQuery(field, low, high));
      }
    };
    parser.setAllowLeadingWildcard(true);
    var tasks = new ArrayList<Task>();
    for (String line : Files.readAllLines(queries)) {
      String[] cells = line.split("\t", 2);
      tasks.add(new Task(cells[0], parser.parse(cells[1])));
    }
    return tasks;
  }

  private static void answer(IndexSearcher searcher, List<Task> tasks) throws IOException {
    var answers = new JsonArray();
    for (Task task : tasks) {
      var scores = new JsonArray();
      for (ScoreDoc hit : searcher.search(task.query, 10).scoreDocs) scores.add(hit.score);
      var answer = new JsonObject();
      answer.addProperty("total", searcher.count(task.query));
      answer.add("scores", scores);
      answers.add(answer);
    }
    System.out.println(answers);
  }

  private static void time(IndexSearcher searcher, List<Task> tasks, long warmUpMs) throws IOException {
    for (long start = System.nanoTime(); System.nanoTime() - start < warmUpMs * 1_000_000; ) round(searcher, tasks);
    long[][] best = round(searcher, tasks);
    for (int i = 1; i < TIMED_ROUNDS; i++) {
      long[][] next = round(searcher, tasks);
      for (int t = 0; t < best.length; t++) for (int m = 0; m < 2; m++) best[t][m] = Math.min(best[t][m], next[t][m]);
    }
    var byKind = new LinkedHashMap<String, List<long[]>>();
    for (int t = 0; t < best.length; t++) byKind.computeIfAbsent(tasks.get(t).kind, k -> new ArrayList<>()).add(best[t]);
    var queries = new JsonObject();
    byKind.forEach((kind, nanos) -> {
      var micros = new JsonObject();
      micros.addProperty("top10", nanos.stream().mapToLong(n -> n[0]).sum() / nanos.size() / 1e3);
      micros.addProperty("count", nanos.stream().mapToLong(n -> n[1]).sum() / nanos.size() / 1e3);
      queries.add(kind, micros);
    });
    var result = new JsonObject();
    result.add("queries", queries);
    System.out.println(result);
  }

  /** Runs every task once; gives each one's nanoseconds for the top ten and for the count. */
  private static long[][] round(IndexSearcher searcher, List<Task> tasks) throws IOException {
    long[][] nanos = new long[tasks.size()][];
    for (int t = 0; t < nanos.length; t++) {
      long start = System.nanoTime();
      searcher.search(tasks.get(t).query, TopScoreDocCollector.create(10, 10));
      long ranked = System.nanoTime();
      searcher.count(tasks.get(t).query);
      nanos[t] = new long[] {ranked - start, System.nanoTime() - ranked};
    }
    return nanos;
  }
}
