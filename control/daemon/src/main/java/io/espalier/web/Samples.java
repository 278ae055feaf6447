package io.espalier.web;

import io.espalier.text.PlainText;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Gathers samples in any order. Those of one name and one set of labels add up. */
final class Samples {
    private record Family(String name, String help, boolean counts) {}

    private final Map<Family, Map<Labels, Double>> families = new HashMap<>();

    /** More labels, as names and values in turn. A value may come from a neighbour, so it is made plain. */
    static Labels with(Labels labels, String... pairs) {
        return labels.merge(Labels.of(Stream.of(pairs).map(PlainText::of).toArray(String[]::new)));
    }

    void level(String name, String help, Labels labels, double value) {
        add(new Family(name, help, false), labels, value);
    }

    void count(String name, String help, Labels labels, double value) {
        add(new Family(name, help, true), labels, value);
    }

    byte[] text() throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create()
                .write(
                        text,
                        new MetricSnapshots(families.entrySet().stream()
                                .map(family -> snapshot(family.getKey(), family.getValue()))
                                .toList()));
        return text.toByteArray();
    }

    private void add(Family family, Labels labels, double value) {
        families.computeIfAbsent(family, unused -> new HashMap<>()).merge(labels, value, Double::sum);
    }

    private static MetricSnapshot snapshot(Family family, Map<Labels, Double> values) {
        String name = "espalier_" + family.name().replace('-', '_');
        if (family.counts()) {
            CounterSnapshot.Builder counter =
                    CounterSnapshot.builder().name(name).help(family.help());
            values.forEach((labels, value) -> counter.dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                    .labels(labels)
                    .value(value)
                    .build()));
            return counter.build();
        }
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(family.help());
        values.forEach((labels, value) -> gauge.dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                .labels(labels)
                .value(value)
                .build()));
        return gauge.build();
    }
}
