package io.espalier.guard;

import static io.espalier.text.PlainText.quoted;

import io.espalier.config.AuthenticationConfig;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The router's key chains, kept in step with their file. While the file is unusable, the last good keys stay. */
final class Keys {
    private Map<String, KeyChain> chains = Map.of();
    private Map<String, Object> fileVersion = Map.of();
    private @Nullable String problem;

    KeyChain chain(String name) {
        return chains.getOrDefault(name, KeyChain.EMPTY);
    }

    void load(RouterConfig config) {
        fileVersion = versionOf(config);
        try {
            chains = KeyFile.read(config);
            problem = null;
        } catch (BadInputException e) {
            problem = e.getMessage();
        }
    }

    void loadIfChanged(RouterConfig config) {
        if (!fileVersion.equals(versionOf(config))) {
            load(config);
        }
    }

    List<String> problems(Instant now) {
        Stream<String> lapsed = chains.entrySet().stream()
                .filter(chain -> chain.getValue().hasLapsed(now))
                .map(chain -> "the key chain " + quoted(chain.getKey()) + " has no key within its lifetime"
                        + (chain.getValue().forSending(now).isPresent() ? ", so the last one stays in use" : "")
                        + "; add one");
        return Stream.concat(Stream.ofNullable(problem), lapsed.sorted()).toList();
    }

    private static Map<String, Object> versionOf(RouterConfig config) {
        try {
            Path file =
                    config.authentication().map(AuthenticationConfig::keyFile).orElse(null);
            return file == null ? Map.of() : Files.readAttributes(file, "unix:ino,ctime,size");
        } catch (IOException missing) {
            return Map.of();
        }
    }
}
