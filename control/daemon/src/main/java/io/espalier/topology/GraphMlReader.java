package io.espalier.topology;

import static io.espalier.text.PlainText.quoted;
import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.ENTITY_REFERENCE;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.SourceText;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. A document type is passed over, so no entity is ever resolved and no other file is opened. */
final class GraphMlReader {
    private static final Pattern DECLARED_ENCODING =
            Pattern.compile("\\s*+<\\?xml[^>]{0,80}?encoding\\s*=\\s*[\"'](?!(?i)utf)([A-Za-z][\\w.-]*)[\"']");
    private static final int MAX_NESTING = 32;

    private record Key(String name, String domain, String fallback, Place place) {}

    /** Reads the element that has just started, up to its end. */
    private interface ElementReader {
        void read(String name) throws XMLStreamException;
    }

    private final SourceText source;
    private final Draft draft;
    private final XMLStreamReader xml;
    private final int blankLines;
    private final Map<String, Key> keys = new HashMap<>();
    private final List<Key> keysWithDefault = new ArrayList<>();
    private int graphs;

    GraphMlReader(SourceText source, Draft draft) {
        this.source = source;
        this.draft = draft;
        String text = source.text().stripLeading();
        blankLines = (int) source.text()
                .chars()
                .limit(source.text().length() - text.length())
                .filter(c -> c == '\n')
                .count();
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_REPLACING_ENTITY_REFERENCES, false);
        try {
            xml = factory.createXMLStreamReader(new StringReader(text));
        } catch (XMLStreamException e) {
            throw malformed(e);
        }
    }

    /** A file that is not UTF-8 is read in the code page that it declares. */
    static SourceText inDeclaredEncoding(Path file, SourceText guessed) {
        Matcher declared = DECLARED_ENCODING.matcher(guessed.text());
        if (!declared.lookingAt() || !Files.isRegularFile(file)) {
            return guessed;
        }
        if (!Charset.isSupported(declared.group(1))) {
            throw new Place(guessed.name(), 1).error("the encoding " + quoted(declared.group(1)) + " is not known");
        }
        try {
            byte[] bytes = Files.readAllBytes(file);
            String text = new String(bytes, Charset.forName(declared.group(1)));
            boolean unicode =
                    Arrays.equals(new String(bytes, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8), bytes);
            return unicode || !DECLARED_ENCODING.matcher(text).lookingAt()
                    ? guessed
                    : new SourceText(guessed.name(), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void read() {
        try {
            children(root -> {
                if (!root.equals("graphml")) {
                    throw here().error("expected <graphml>, but found " + quoted(root));
                }
                children(this::readInDocument);
            });
        } catch (XMLStreamException e) {
            throw malformed(e);
        }
    }

    private void readInDocument(String name) throws XMLStreamException {
        switch (name) {
            case "key" -> readKey();
            case "graph" -> {
                if (graphs++ > 0) {
                    throw here().error("a second graph; a file may hold one");
                }
                readGraph(0);
            }
            default -> text();
        }
    }

    private void readKey() throws XMLStreamException {
        String id = required("id");
        String name = optional("yfiles.type")
                .map(type -> "yfiles " + type)
                .or(() -> optional("attr.name"))
                .orElse(id);
        String domain = optional("for").orElse("all");
        Place place = here();
        Key key = new Key(name, domain, text("default"), place);
        keys.put(id, key);
        if (!key.fallback().isBlank()) {
            keysWithDefault.add(key);
        }
    }

    /** The nodes of a graph inside a node count as the outer graph's. */
    private void readGraph(int nesting) throws XMLStreamException {
        if (nesting > MAX_NESTING) {
            throw here().error("graphs are nested deeper than the limit of " + MAX_NESTING);
        }
        boolean directed = optional("edgedefault").filter("directed"::equals).isPresent();
        children(name -> {
            switch (name) {
                case "node" -> draft.addNode(required("id"), attributes(name, nesting));
                case "edge" -> {
                    boolean oneWay = optional("directed")
                            .map(flag -> new Attributes.Value("directed", flag, here()).as(Numbers::flag))
                            .orElse(directed);
                    draft.addLink(required("source"), required("target"), oneWay, attributes(name, nesting));
                }
                case "hyperedge" ->
                    throw here().error("a hyperedge cannot be read; give an edge for each pair of nodes");
                default -> text();
            }
        });
    }

    private Attributes attributes(String domain, int nesting) throws XMLStreamException {
        Attributes attributes = new Attributes(here());
        keysWithDefault.stream()
                .filter(key -> key.domain().equals(domain) || key.domain().equals("all"))
                .forEach(key -> attributes.put(key.name(), key.fallback(), key.place()));
        children(name -> {
            switch (name) {
                case "data" -> readData(attributes);
                case "graph" -> readGraph(nesting + 1);
                default -> text();
            }
        });
        return attributes;
    }

    private void readData(Attributes attributes) throws XMLStreamException {
        Place place = here();
        String id = required("key");
        String name = Optional.ofNullable(keys.get(id)).map(Key::name).orElse(id);
        if (name.equals("yfiles nodegraphics")) {
            // The yEd editor keeps a node's label in its drawing.
            attributes.put("name", text("NodeLabel"), place);
        } else {
            attributes.put(name, text(), place);
        }
    }

    private void children(ElementReader reader) throws XMLStreamException {
        for (int event = next(); event != END_ELEMENT && xml.hasNext(); event = next()) {
            if (event == START_ELEMENT) {
                reader.read(xml.getLocalName());
            }
        }
    }

    /** Reads to the end of the element, and returns all the text in it. */
    private String text() throws XMLStreamException {
        return text(null);
    }

    /** The same, but only the text that follows the start of an inner element of this name. */
    private String text(@Nullable String inner) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        boolean wanted = inner == null;
        for (int depth = 1; depth > 0; ) {
            int event = next();
            if (event == START_ELEMENT || event == END_ELEMENT) {
                depth += event == START_ELEMENT ? 1 : -1;
                wanted = inner == null
                        || (event == START_ELEMENT && xml.getLocalName().equals(inner));
            } else if (wanted && (event == CHARACTERS || event == CDATA)) {
                text.append(xml.getText());
            }
        }
        return text.toString();
    }

    private int next() throws XMLStreamException {
        int event = xml.next();
        if (event == ENTITY_REFERENCE) {
            throw here().error("the entity " + quoted("&" + xml.getLocalName() + ";")
                    + " is not resolved; write its text in its place");
        }
        return event;
    }

    private Optional<String> optional(String attribute) {
        return Optional.ofNullable(xml.getAttributeValue(null, attribute)).map(String::strip);
    }

    private String required(String attribute) {
        return optional(attribute)
                .filter(value -> !value.isEmpty())
                .orElseThrow(
                        () -> here().error("<" + xml.getLocalName() + "> needs the attribute '" + attribute + "'"));
    }

    private Place here() {
        return new Place(source.name(), blankLines + xml.getLocation().getLineNumber());
    }

    private BadInputException malformed(XMLStreamException e) {
        int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
        String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
        return new Place(source.name(), blankLines + line).error("not well-formed XML: " + cause);
    }
}
