package io.espalier.cli;

import io.espalier.text.PlainText;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Rows of text in aligned columns. Whatever a cell holds stays on its line, and does nothing to the terminal. */
public final class Table {
    private static final String RIGHT = ">";
    private static final String GAP = "  ";

    private final List<Boolean> alignedRight;
    private final List<List<String>> rows = new ArrayList<>();

    /** A heading that starts with {@code >} heads a column of numbers, which is aligned to the right. */
    public Table(String... headings) {
        alignedRight = List.of(headings).stream()
                .map(heading -> heading.startsWith(RIGHT))
                .toList();
        rows.add(List.of(headings).stream()
                .map(heading -> heading.replace(RIGHT, ""))
                .toList());
    }

    /** Adds a row, with one cell for each column. */
    public void add(List<String> cells) {
        if (cells.size() != alignedRight.size()) {
            throw new IllegalArgumentException(cells.size() + " cells for " + alignedRight.size() + " columns");
        }
        rows.add(cells.stream().map(PlainText::of).toList());
    }

    public boolean isEmpty() {
        return rows.size() == 1;
    }

    public void print(PrintWriter out) {
        int[] widths = IntStream.range(0, alignedRight.size())
                .map(column -> rows.stream()
                        .mapToInt(row -> width(row.get(column)))
                        .max()
                        .orElseThrow())
                .toArray();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String cell = row.get(column);
                String padding = " ".repeat(widths[column] - width(cell));
                line.append(alignedRight.get(column) ? padding + cell : cell + padding)
                        .append(GAP);
            }
            out.print(line.toString().stripTrailing() + '\n');
        }
        out.flush();
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
