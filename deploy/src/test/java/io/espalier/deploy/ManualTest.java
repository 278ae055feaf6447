package io.espalier.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.espalier.config.RouterConfig;
import io.espalier.config.Schema;
import io.espalier.config.yaml.SourceText;
import io.espalier.lab.topology.Topology;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** The manual, the examples and the JSON Schema agree with the program. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    /** What an example that shows only some keys is taken to stand in. */
    private static final String ROUTER = """
            router-id: 10.255.0.99
            interfaces:
              - {name: core0, port: {kernel: eth10}, addresses: [10.0.1.1/30], rsvp: {}}
              - {name: core1, port: {kernel: eth11}, addresses: [10.0.5.1/30], rsvp: {}}
              - {name: core2, port: {kernel: eth12}, addresses: [10.0.3.1/30], rsvp: {}}
              - {name: edge0, port: {kernel: eth13}, addresses: [192.0.2.1/24]}
            """;

    private static JsonSchema schema;

    @BeforeAll
    static void readSchema() throws IOException {
        schema = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(Schema.json());
    }

    static Stream<Named<String>> examples() {
        Stream<Named<String>> blocks = pages().flatMap(page -> matches("(?s)```yaml\n(.*?)```", read(page))
                .map(block -> Named.of(
                        page.getFileName() + ": " + block.lines().findFirst().orElseThrow(), block)));
        return Stream.concat(blocks, filesIn("deploy/examples", ".yaml").map(file -> Named.of("" + file, read(file))));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void anExampleIsValid(String text) {
        ObjectNode example = load(text);
        if (example.has("links")) {
            assertThat(Topology.parse(new SourceText("example", text))
                            .configurations()
                            .values())
                    .isNotEmpty()
                    .allSatisfy(
                            router -> assertThat(schema.validate(load(router))).isEmpty());
            return;
        }
        if (!example.has("router-id")) {
            ObjectNode base = load(ROUTER);
            List<String> own = example.path("interfaces").findValuesAsText("name");
            ArrayNode interfaces = example.withArray("interfaces");
            base.path("interfaces")
                    .valueStream()
                    .filter(port -> !own.contains(port.path("name").asText()))
                    .forEach(interfaces::add);
            example.set("router-id", base.get("router-id"));
        }
        assertThat(RouterConfig.read(new SourceText("example", example.toString()))
                        .interfaces())
                .isNotEmpty();
        assertThat(schema.validate(example)).isEmpty();
    }

    @Test
    void theSchemaRefusesAMistypedKeyOrChoice() {
        assertThat(schema.validate(load(ROUTER.replace("rsvp: {}", "rsvp: {bandwith: 1G}"))))
                .isNotEmpty();
        assertThat(schema.validate(load(ROUTER + "rsvp: {re-merge: sometimes}")))
                .isNotEmpty();
    }

    @Test
    void theSchemaHasTheKeysThatTheReadersTake() throws IOException {
        Set<Set<String>> accepted = new HashSet<>();
        filesIn("control/daemon/src/main/java/io/espalier/config", ".java")
                .flatMap(file ->
                        matches("(?:\\.mapping\\(|\\.section\\(\\s*\"[a-z]+\",)([\\s,\"a-z0-9-]+)\\)", read(file)))
                .forEach(keys -> accepted.add(matches("\"(.*?)\"", keys).collect(Collectors.toSet())));

        assertThat(keySets(Schema.json()).collect(Collectors.toSet())).containsExactlyInAnyOrderElementsOf(accepted);
    }

    @Test
    void everyLinkLeadsToAFile() {
        assertThat(pages().flatMap(
                                page -> matches("]\\(([^)#:]+)[)#]", read(page)).map(page::resolveSibling)))
                .isNotEmpty()
                .allSatisfy(target -> assertThat(target).exists());
    }

    private static Stream<Set<String>> keySets(JsonNode node) {
        JsonNode properties = node.path("properties");
        Set<String> own =
                properties.propertyStream().map(entry -> entry.getKey()).collect(Collectors.toSet());
        Stream<JsonNode> below = Stream.concat(properties.valueStream(), Stream.ofNullable(node.get("items")));
        return Stream.concat(Stream.of(own).filter(keys -> !keys.isEmpty()), below.flatMap(ManualTest::keySets));
    }

    private static ObjectNode load(String yaml) {
        LoadSettings settings =
                LoadSettings.builder().setSchema(new CoreSchema()).build();
        return new JsonMapper().valueToTree(new Load(settings).loadFromString(yaml));
    }

    private static Stream<String> matches(String regex, String text) {
        return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1));
    }

    private static Stream<Path> pages() {
        return Stream.concat(Stream.of(ROOT.resolve("README.md")), filesIn("docs", ".md"));
    }

    private static Stream<Path> filesIn(String directory, String suffix) {
        return Stream.of(ROOT.resolve(directory).toFile().list())
                .filter(name -> name.endsWith(suffix))
                .sorted()
                .map(ROOT.resolve(directory)::resolve);
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
