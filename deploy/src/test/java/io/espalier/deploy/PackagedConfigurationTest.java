package io.espalier.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The file that the package puts in /etc/espalier. */
class PackagedConfigurationTest {
    private static final Path FILE = Path.of("src/package/router.yaml");

    @Test
    void asInstalledItTakesOverNoPort() {
        assertThat(RouterConfig.read(SourceText.read(FILE)).interfaces()).isEmpty();
    }

    @Test
    void itsExamplesWorkTogether() throws IOException {
        String uncommented = Files.readString(FILE).replaceAll("(?m)^#(?!#)", "");

        assertThat(RouterConfig.read(new SourceText("router.yaml", uncommented)).summary())
                .contains("2 interfaces, 1 tunnel with 2 leaves, 1 tree to receive");
    }
}
