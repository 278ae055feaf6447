package io.espalier.benchmarks.traffic.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * Lines over named columns, on a logarithmic scale.
 *
 * @param tick names a power of ten
 */
record Plot(String title, String across, List<String> columns, DoubleFunction<String> tick, List<Line> lines) {
    static final int WIDTH = 860;
    static final int HEIGHT = 360;

    private static final int LEFT = 90;
    private static final int RIGHT = 660;
    private static final int TOP = 50;
    private static final int BOTTOM = 300;

    /** Okabe and Ito's colours, which people with colour blindness can tell apart. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

    /** A value of zero leaves a gap. */
    record Line(String name, List<Double> values) {}

    void draw(Svg svg, int top) {
        DoubleSummaryStatistics range = lines.stream()
                .flatMap(line -> line.values().stream())
                .filter(value -> value > 0)
                .mapToDouble(Math::log10)
                .summaryStatistics();
        int low = range.getCount() == 0 ? 0 : (int) Math.floor(range.getMin());
        int high = range.getCount() == 0 ? 1 : (int) Math.floor(range.getMax()) + 1;
        DoubleFunction<Double> y = value -> top + BOTTOM - (Math.log10(value) - low) / (high - low) * (BOTTOM - TOP);
        svg.text(LEFT, top + TOP - 22, "start", title);
        for (int power = low; power <= high; power++) {
            for (int times : power < high ? List.of(1, 2, 5) : List.of(1)) {
                double value = times * Math.pow(10, power);
                svg.line(LEFT, y.apply(value), RIGHT, y.apply(value), times == 1 ? "#bbbbbb" : "#eeeeee", 1);
                if (times == 1 || high - low <= 3) {
                    svg.text(LEFT - 8, y.apply(value) + 4, "end", tick.apply(value));
                }
            }
        }
        for (int column = 0; column < columns.size(); column++) {
            svg.text(x(column), top + BOTTOM + 20, "middle", columns.get(column));
        }
        svg.text((LEFT + RIGHT) / 2.0, top + BOTTOM + 42, "middle", across);
        double legendStep = Math.min(20, (double) (HEIGHT - TOP) / Math.max(1, lines.size()));
        for (int i = 0; i < lines.size(); i++) {
            String colour = COLOURS.get(i % COLOURS.size());
            drawLine(svg, lines.get(i).values(), y, colour);
            svg.dot(RIGHT + 20, top + TOP + i * legendStep, colour);
            svg.text(
                    RIGHT + 30,
                    top + TOP + i * legendStep + 4,
                    "start",
                    lines.get(i).name());
        }
    }

    private void drawLine(Svg svg, List<Double> values, DoubleFunction<Double> y, String colour) {
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i) > 0) {
                svg.dot(x(i), y.apply(values.get(i)), colour);
                if (i > 0 && values.get(i - 1) > 0) {
                    svg.line(x(i - 1), y.apply(values.get(i - 1)), x(i), y.apply(values.get(i)), colour, 2);
                }
            }
        }
    }

    private double x(int column) {
        return LEFT + (column + 0.5) * (RIGHT - LEFT) / columns.size();
    }
}
