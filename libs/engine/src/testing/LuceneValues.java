import com.google.gson.*;
import java.io.InputStreamReader;
import java.util.*;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.expressions.SimpleBindings;
import org.apache.lucene.expressions.js.JavascriptCompiler;
import org.apache.lucene.geo.Polygon;
import org.apache.lucene.index.*;
import org.apache.lucene.queries.function.FunctionScoreQuery;
import org.apache.lucene.search.*;
import org.apache.lucene.search.join.JoinUtil;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BytesRef;

/** Reads {documents, queries}, and prints each query's matches as [doc, score], or for "nearest" as [doc, metres]. */
public class LuceneValues {
  static IndexSearcher searcher;

  public static void main(String[] args) throws Exception {
    var input = new Gson().fromJson(new InputStreamReader(System.in), JsonObject.class);
    var writer = new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(new StandardAnalyzer()));
    for (var document : input.getAsJsonArray("documents")) writer.addDocument(document(document.getAsJsonObject()));
    searcher = new IndexSearcher(DirectoryReader.open(writer));
    for (var query : input.getAsJsonArray("queries")) System.out.println(answer(query.getAsJsonObject()));
  }

  static Document document(JsonObject json) {
    var document = new Document();
    document.add(new TextField("body", text(json, "body"), Field.Store.NO));
    document.add(new StringField("to", text(json, "to"), Field.Store.NO));
    for (var from : json.getAsJsonArray("from")) {
      document.add(new SortedSetDocValuesField("from", new BytesRef(from.getAsString())));
    }
    if (json.has("n")) document.add(new NumericDocValuesField("n", json.get("n").getAsLong()));
    if (json.has("x")) document.add(new DoubleDocValuesField("x", number(json, "x")));
    for (var element : json.getAsJsonArray("place")) {
      var point = element.getAsJsonObject();
      document.add(new LatLonPoint("place", number(point, "lat"), number(point, "lon")));
      document.add(new LatLonDocValuesField("place", number(point, "lat"), number(point, "lon")));
    }
    return document;
  }

  static List<List<Number>> answer(JsonObject json) throws Exception {
    var matches = new ArrayList<List<Number>>();
    if (text(json, "type").equals("nearest")) {
      var sort = new Sort(LatLonDocValuesField.newDistanceSort("place", number(json, "lat"), number(json, "lon")));
      for (var hit : searcher.search(new MatchAllDocsQuery(), 20, sort).scoreDocs) {
        matches.add(List.of(hit.doc, (Double) ((FieldDoc) hit).fields[0]));
      }
    } else {
      for (var hit : searcher.search(query(json), Integer.MAX_VALUE).scoreDocs) matches.add(List.of(hit.doc, hit.score));
    }
    return matches;
  }

  static Query query(JsonObject json) throws Exception {
    switch (text(json, "type")) {
      case "term":
        return new TermQuery(new Term(text(json, "field"), text(json, "term")));
      case "geoBox":
        return LatLonPoint.newBoxQuery(
            "place", number(json, "minLat"), number(json, "maxLat"), number(json, "minLon"), number(json, "maxLon"));
      case "geoDistance":
        var origin = json.getAsJsonObject("origin");
        return LatLonPoint.newDistanceQuery("place", number(origin, "lat"), number(origin, "lon"), number(json, "meters"));
      case "geoPolygon":
        var polygon = json.getAsJsonArray("polygons").get(0).getAsJsonObject();
        var holes = new ArrayList<Polygon>();
        for (var hole : polygon.getAsJsonArray("holes")) holes.add(ring(hole.getAsJsonArray()));
        return LatLonPoint.newPolygonQuery("place", ring(polygon.getAsJsonArray("outline"), holes.toArray(Polygon[]::new)));
      case "functionScore":
        var bindings = new SimpleBindings();
        bindings.add("_score", DoubleValuesSource.SCORES);
        bindings.add("n", DoubleValuesSource.fromLongField("n"));
        bindings.add("x", DoubleValuesSource.fromDoubleField("x"));
        var values = JavascriptCompiler.compile(text(json, "expression")).getDoubleValuesSource(bindings);
        return new FunctionScoreQuery(query(json.getAsJsonObject("query")), values);
      case "join":
        var mode = Map.of("max", "Max", "min", "Min", "avg", "Avg", "sum", "Total").get(text(json, "scoreMode"));
        var scoreMode = org.apache.lucene.search.join.ScoreMode.valueOf(mode);
        return JoinUtil.createJoinQuery("from", true, "to", query(json.getAsJsonObject("query")), searcher, scoreMode);
      default:
        throw new IllegalArgumentException(json.toString());
    }
  }

  static Polygon ring(JsonArray vertices, Polygon... holes) {
    var lats = new double[vertices.size() + 1];
    var lons = new double[lats.length];
    for (int i = 0; i < lats.length; i++) {
      var vertex = vertices.get(i % vertices.size()).getAsJsonArray();
      lats[i] = vertex.get(0).getAsDouble();
      lons[i] = vertex.get(1).getAsDouble();
    }
    return new Polygon(lats, lons, holes);
  }

  static String text(JsonObject json, String key) {
    return json.get(key).getAsString();
  }

  static double number(JsonObject json, String key) {
    return json.get(key).getAsDouble();
  }
}
