package io.espalier.topology;

import static io.espalier.text.PlainText.quoted;

import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.topology.GmlTokens.Kind;
import io.espalier.topology.GmlTokens.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the Graph Modelling Language: keys with values, of which some are lists in brackets. */
final class GmlReader {
    private static final Pattern KEY = Pattern.compile("[A-Za-z_][\\w.-]*");
    private static final Set<String> SINGLE = Set.of("id", "source", "target");

    private final GmlTokens tokens;
    private final Draft draft;
    private final List<Attributes> edges = new ArrayList<>();
    private boolean directed;
    private boolean hasGraph;

    GmlReader(SourceText source, Draft draft) {
        this.tokens = new GmlTokens(source);
        this.draft = draft;
    }

    void read() {
        Token end = readList(null, (key, value) -> {
            if (key.text().equalsIgnoreCase("graph") && value.kind() == Kind.OPEN) {
                if (hasGraph) {
                    throw key.place().error("a second graph; a file may hold one");
                }
                hasGraph = true;
                readList(key, this::readInGraph);
            } else {
                skip(key, value);
            }
        });
        if (!hasGraph) {
            throw end.place().error("the file has no 'graph [ ... ]'");
        }
        edges.forEach(edge -> draft.addLink(required(edge, "source"), required(edge, "target"), directed, edge));
    }

    private void readInGraph(Token key, Token value) {
        switch (key.text().toLowerCase(Locale.ROOT)) {
            case "node" -> {
                Attributes node = attributes(key, value);
                draft.addNode(required(node, "id"), node);
            }
            case "edge" -> edges.add(attributes(key, value));
            case "directed" ->
                directed = new Attributes.Value(key.text(), value.text(), value.place()).as(Numbers::flag);
            default -> skip(key, value);
        }
    }

    private Attributes attributes(Token element, Token open) {
        if (open.kind() != Kind.OPEN) {
            throw open.place().error("expected '[' after " + quoted(element.text()));
        }
        Attributes attributes = new Attributes(element.place());
        readList(element, (key, value) -> {
            String name = key.text();
            if (value.kind() != Kind.OPEN) {
                if (!attributes.put(name, value.text(), value.place()) && SINGLE.contains(name)) {
                    throw key.place().error("a second " + quoted(name) + " in one " + element.text());
                }
            } else if (name.equals("node") || name.equals("edge")) {
                throw unclosed(element);
            } else {
                skip(key, value);
            }
        });
        return attributes;
    }

    /**
     * Reads keys and values, and returns the token that ends them.
     *
     * @param owner the key before the opening bracket, or null for the file itself
     */
    private Token readList(@Nullable Token owner, BiConsumer<Token, Token> entries) {
        Token key = tokens.next();
        for (; key.kind() != (owner == null ? Kind.END : Kind.CLOSE); key = tokens.next()) {
            if (owner != null && key.kind() == Kind.END) {
                throw unclosed(owner);
            }
            if (key.kind() != Kind.WORD || !KEY.matcher(key.text()).matches()) {
                throw key.place().error("expected a key, but found " + quoted(key.text()));
            }
            Token value = tokens.next();
            if (value.kind() == Kind.CLOSE || value.kind() == Kind.END) {
                throw key.place().error(quoted(key.text()) + " has no value");
            }
            entries.accept(key, value);
        }
        return key;
    }

    private void skip(Token key, Token value) {
        int depth = value.kind() == Kind.OPEN ? 1 : 0;
        while (depth > 0) {
            depth += switch (tokens.next().kind()) {
                case OPEN -> 1;
                case CLOSE -> -1;
                case WORD, STRING -> 0;
                case END -> throw unclosed(key);
            };
        }
    }

    private static BadInputException unclosed(Token key) {
        return key.place().error("the '[' after " + quoted(key.text()) + " is never closed");
    }

    private static String required(Attributes element, String key) {
        return element.first(key)
                .orElseThrow(() -> element.place().error(quoted(key) + " is missing"))
                .text();
    }
}
