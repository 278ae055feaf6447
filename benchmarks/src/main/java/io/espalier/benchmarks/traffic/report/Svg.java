package io.espalier.benchmarks.traffic.report;

import io.espalier.text.PlainText;
import java.util.Locale;

/** An SVG picture of lines, dots and text on white. */
final class Svg {
    private final StringBuilder xml = new StringBuilder();

    Svg(int width, int height) {
        xml.append(String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='13'>%n"
                        + "<rect width='100%%' height='100%%' fill='white'/>%n",
                width,
                height));
    }

    void line(double x1, double y1, double x2, double y2, String colour, int width) {
        xml.append(String.format(
                Locale.ROOT,
                "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' stroke-width='%d'/>%n",
                x1,
                y1,
                x2,
                y2,
                colour,
                width));
    }

    void dot(double x, double y, String colour) {
        xml.append(String.format(Locale.ROOT, "<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>%n", x, y, colour));
    }

    /** @param anchor the part of the text that is at the point: start, middle or end */
    void text(double x, double y, String anchor, String text) {
        String inert =
                PlainText.of(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        xml.append(String.format(
                Locale.ROOT, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>%n", x, y, anchor, inert));
    }

    @Override
    public String toString() {
        return xml + "</svg>\n";
    }
}
