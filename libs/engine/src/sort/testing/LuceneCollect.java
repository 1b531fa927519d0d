import com.google.gson.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.stream.*;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.facet.*;
import org.apache.lucene.facet.range.LongRange;
import org.apache.lucene.facet.range.LongRangeFacetCounts;
import org.apache.lucene.facet.taxonomy.*;
import org.apache.lucene.facet.taxonomy.directory.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.*;
import org.apache.lucene.search.grouping.*;
import org.apache.lucene.store.*;
import org.apache.lucene.util.BytesRef;

/** Reads documents and searches as JSON, and prints a line with Lucene's answer to each search. */
public final class LuceneCollect {
  private record Item(String body, String kind, String author, String[] tags, String[] shelf, long[] sizes, long stock, Double price, double[] at) {}

  private record Key(String field, boolean reverse, String missing, String selector, Map<String, Double> origin) {}

  private record Drill(String field, String[] path) {}

  private record Facet(String field, String[] path) {}

  private record Group(String field, Key[] sort, int offset, int limit, int hitOffset, int hitLimit) {}

  private record Search(String query, Key[] sort, Drill[] drillDown, Facet[] facets, long[][] ranges, Group group) {}

  private record Input(Item[] items, Search[] searches) {}

  private static final int PAGE = 20;
  private static final FacetsConfig FACETS = new FacetsConfig();

  public static void main(String[] args) throws Exception {
    var gson = new GsonBuilder().serializeNulls().create();
    Input input = gson.fromJson(new InputStreamReader(System.in, StandardCharsets.UTF_8), Input.class);
    FACETS.setMultiValued("tags", true);
    FACETS.setMultiValued("shelf", true);
    FACETS.setHierarchical("shelf", true);

    var writer = new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(new StandardAnalyzer()));
    var labels = new DirectoryTaxonomyWriter(new ByteBuffersDirectory());
    for (Item item : input.items) writer.addDocument(FACETS.build(labels, document(item)));
    var searcher = new IndexSearcher(DirectoryReader.open(writer));
    var taxonomy = new DirectoryTaxonomyReader(labels);

    var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    for (Search search : input.searches) {
      Query query = new QueryParser("body", new StandardAnalyzer()).parse(search.query);
      if (search.group != null) out.println(gson.toJson(groups(searcher, query, search)));
      else if (search.facets != null) out.println(gson.toJson(facets(searcher, taxonomy, query, search)));
      else if (search.ranges != null) out.println(gson.toJson(ranges(searcher, query, search.ranges)));
      else out.println(gson.toJson(docs(searcher.search(query, PAGE, sort(search.sort)).scoreDocs)));
    }
  }

  private static Document document(Item item) {
    var document = new Document();
    document.add(new TextField("body", item.body, Field.Store.NO));
    document.add(new SortedDocValuesField("kind", new BytesRef(item.kind)));
    document.add(new FacetField("kind", item.kind));
    if (item.author != null) document.add(new SortedDocValuesField("author", new BytesRef(item.author)));
    if (item.author != null) document.add(new FacetField("author", item.author));
    for (String tag : item.tags) document.add(new SortedSetDocValuesField("tags", new BytesRef(tag)));
    for (String tag : item.tags) document.add(new FacetField("tags", tag));
    for (String path : item.shelf) document.add(new FacetField("shelf", path.split("/")));
    for (long size : item.sizes) document.add(new SortedNumericDocValuesField("sizes", size));
    document.add(new NumericDocValuesField("stock", item.stock));
    if (item.price != null) document.add(new DoubleDocValuesField("price", item.price));
    if (item.at != null) document.add(new LatLonDocValuesField("at", item.at[0], item.at[1]));
    return document;
  }

  private static Sort sort(Key[] keys) {
    return new Sort(Stream.of(keys).map(LuceneCollect::sortField).toArray(SortField[]::new));
  }

  /** Lucene reverses the missing values too. */
  private static SortField sortField(Key key) {
    boolean missingIsHigh = "last".equals(key.missing) != key.reverse;
    String selector = key.selector == null ? "MIN" : key.selector.replace("middle", "middle_").toUpperCase(Locale.ROOT);
    SortField field = switch (key.field) {
      case "_score" -> new SortField(null, SortField.Type.SCORE, key.reverse);
      case "_doc" -> new SortField(null, SortField.Type.DOC, key.reverse);
      case "at" -> LatLonDocValuesField.newDistanceSort("at", key.origin.get("lat"), key.origin.get("lon"));
      case "stock" -> new SortField("stock", SortField.Type.LONG, key.reverse);
      case "price" -> new SortField("price", SortField.Type.DOUBLE, key.reverse);
      case "sizes" -> new SortedNumericSortField("sizes", SortField.Type.LONG, key.reverse, SortedNumericSelector.Type.valueOf(selector));
      default -> new SortedSetSortField(key.field, key.reverse, SortedSetSelector.Type.valueOf(selector));
    };
    if (key.field.equals("price")) field.setMissingValue(missingIsHigh ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    if (key.field.equals("sizes")) field.setMissingValue(missingIsHigh ? Long.MAX_VALUE : Long.MIN_VALUE);
    if (field instanceof SortedSetSortField) field.setMissingValue(missingIsHigh ? SortField.STRING_LAST : SortField.STRING_FIRST);
    return field;
  }

  private static List<Integer> docs(ScoreDoc[] hits) {
    return Stream.of(hits).map(hit -> hit.doc).toList();
  }

  private static Object facets(IndexSearcher searcher, TaxonomyReader taxonomy, Query query, Search search) throws IOException {
    var drilled = new DrillDownQuery(FACETS, query);
    for (Drill drill : search.drillDown) drilled.add(drill.field, drill.path);
    var hits = new TotalHitCountCollector();
    var result = new DrillSideways(searcher, FACETS, taxonomy).search(drilled, hits);
    var counts = new ArrayList<Map<String, Number>>();
    for (Facet facet : search.facets) counts.add(counts(result.facets.getTopChildren(1000, facet.field, facet.path)));
    return Map.of("total", hits.getTotalHits(), "counts", counts);
  }

  private static Object ranges(IndexSearcher searcher, Query query, long[][] bounds) throws IOException {
    var ranges = new LongRange[bounds.length];
    Arrays.setAll(ranges, i -> new LongRange("r" + i, bounds[i][0], true, bounds[i][1], false));
    var matches = new FacetsCollector();
    searcher.search(query, matches);
    FacetResult result = new LongRangeFacetCounts("stock", matches, ranges).getTopChildren(bounds.length, "stock");
    return Map.of("total", result.value, "counts", List.of(counts(result)));
  }

  private static Map<String, Number> counts(FacetResult result) {
    if (result == null) return Map.of();
    return Stream.of(result.labelValues).collect(Collectors.toMap(count -> count.label, count -> count.value));
  }

  private static Object groups(IndexSearcher searcher, Query query, Search search) throws IOException {
    Group group = search.group;
    var grouping = new GroupingSearch(group.field)
        .setGroupSort(sort(group.sort))
        .setSortWithinGroup(sort(search.sort))
        .setGroupDocsOffset(group.hitOffset)
        .setGroupDocsLimit(group.hitLimit)
        .setAllGroups(true);
    TopGroups<BytesRef> top = grouping.search(searcher, query, group.offset, group.limit);
    var groups = Stream.of(top.groups).map(found ->
        Arrays.asList(found.groupValue == null ? null : found.groupValue.utf8ToString(), found.totalHits.value, docs(found.scoreDocs)));
    return Map.of("groupCount", grouping.getAllMatchingGroups().size(), "groups", groups.toList());
  }
}
