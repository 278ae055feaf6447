package io.espalier.topology;

import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.SourceText;
import io.espalier.te.database.TeDatabase;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A network as a file gives it.
 *
 * @param terminals the root and then the leaves, if the file names them
 * @param decimals the database's metrics are the file's, times ten to this power
 * @param withoutMetric how many of the file's links have no metric, and so count 1
 */
public record TopologyFile(
        TeDatabase database, RouterNames names, List<String> terminals, int decimals, int withoutMetric) {
    private static final Pattern STEINER_START = Pattern.compile("(?i)\\s*+(33D32945|SECTION\\s)");
    private static final Pattern GML_GRAPH = Pattern.compile("(?im)^[ \\t]*+graph\\s*+\\[");

    private static final Pattern LAB_KEY = Pattern.compile("(?i)\\b(routers|links)[\"']?[ \\t]*+:");

    public static TopologyFile read(Path file) {
        return read(file, null);
    }

    /** Takes metrics from this attribute of the links, or if it is null from the usual ones. */
    public static TopologyFile read(Path file, @Nullable String metricAttribute) {
        SourceText source = SourceText.read(file);
        Draft draft = new Draft(new Place(source.name(), 1), metricAttribute);
        switch (formatOf(source)) {
            case "gml" -> new GmlReader(source, draft).read();
            case "graphml" -> new GraphMlReader(GraphMlReader.inDeclaredEncoding(file, source), draft).read();
            case "stp" -> new SteinerReader(source, draft).read();
            default -> {
                if (metricAttribute != null) {
                    throw new BadInputException(file + ": a lab's links have only the one metric");
                }
                return readLab(source);
            }
        }
        return draft.finish();
    }

    /** A metric or a sum of metrics, in the file's own unit. */
    public BigDecimal inFileUnits(long metric) {
        BigDecimal value = BigDecimal.valueOf(metric, decimals).stripTrailingZeros();
        return value.setScale(Math.max(0, value.scale()), RoundingMode.UNNECESSARY);
    }

    private static TopologyFile readLab(SourceText source) {
        if (!LAB_KEY.matcher(source.text()).find()) {
            throw new Place(source.name(), 1)
                    .error("expected GML, GraphML, SteinLib, PACE, or a lab's topology with its 'routers'");
        }
        TeDatabase database =
                ServiceLoader.load(LabFormat.class).findFirst().orElseThrow().read(source);
        Map<String, String> labels = new LinkedHashMap<>();
        database.nodes().forEach(node -> labels.put(node.name(), node.name()));
        return new TopologyFile(database, new RouterNames(labels), List.of(), 0, 0);
    }

    /** The content decides. Where it does not, the name says which reader is to find the fault. */
    private static String formatOf(SourceText source) {
        String name = source.name().toLowerCase(Locale.ROOT);
        if (source.text().stripLeading().startsWith("<")) {
            return "graphml";
        }
        if (STEINER_START.matcher(source.text()).lookingAt()) {
            return "stp";
        }
        if (GML_GRAPH.matcher(source.text()).find()) {
            return "gml";
        }
        String extension = name.substring(name.lastIndexOf('.') + 1);
        return extension.equals("gr") ? "stp" : extension;
    }
}
