package io.espalier.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.lab.network.Lab;
import io.espalier.lab.network.Router.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs real commands to their end. */
final class Shell {
    static final String ESPALIER = Lab.home().resolve("bin/espalier").toString();

    private static final int LIMIT_MINUTES = 5;

    private Shell() {}

    static ProcessBuilder espalier(Object... words) {
        return new ProcessBuilder(
                Stream.concat(Stream.of(ESPALIER), Stream.of(words).map(String::valueOf))
                        .toList());
    }

    static Outcome run(ProcessBuilder command) {
        try {
            Path output = Files.createTempFile("espalier", ".out");
            Path errors = Files.createTempFile("espalier", ".err");
            Process process = command.redirectOutput(output.toFile())
                    .redirectError(errors.toFile())
                    .start();
            try {
                int status = process.onExit()
                        .orTimeout(LIMIT_MINUTES, TimeUnit.MINUTES)
                        .join()
                        .exitValue();
                return new Outcome(status, Files.readString(output), Files.readString(errors));
            } finally {
                process.destroy();
                Files.delete(output);
                Files.delete(errors);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What a command that must succeed prints. */
    static String output(ProcessBuilder command) {
        Outcome outcome = run(command);
        assertThat(outcome.status())
                .as("%s gave %s", command.command(), outcome)
                .isZero();
        return outcome.output();
    }
}
