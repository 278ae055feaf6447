package io.espalier.lab.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.text.Failure;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The system's programs that the lab relies on. None is given to a shell. */
final class Tools {
    private static final Map<String, String> PACKAGES =
            Map.of("ip", "iproute2", "tc", "iproute2", "setsid", "util-linux", "env", "coreutils");

    private Tools() {}

    static void requireAll() {
        PACKAGES.keySet().forEach(Tools::path);
    }

    static String searchPath() {
        return System.getenv().getOrDefault("PATH", "/usr/bin") + ":/usr/sbin:/sbin";
    }

    static String path(String tool) {
        return Stream.of(searchPath().split(":", -1))
                .map(directory -> Path.of(directory, tool))
                .filter(file -> file.isAbsolute() && Files.isExecutable(file))
                .findFirst()
                .orElseThrow(
                        () -> new Failure("the lab needs '" + tool + "': install the package " + PACKAGES.get(tool)))
                .toString();
    }

    /** The command in a session of its own, where Ctrl-C at this terminal does not reach it. */
    static ProcessBuilder detach(ProcessBuilder command) {
        List<String> words = new ArrayList<>(List.of(path("setsid")));
        words.addAll(command.command());
        return command.command(words);
    }

    /** Runs commands of {@code ip}, one in each string, in this process's namespace or with options that name another. */
    static void ip(List<String> commands, String... options) {
        batch("ip", commands, options);
    }

    /** The same for {@code tc}. */
    static void tc(List<String> commands, String... options) {
        batch("tc", commands, options);
    }

    private static void batch(String tool, List<String> commands, String... options) {
        List<String> words = new ArrayList<>(List.of(path(tool)));
        words.addAll(List.of(options));
        words.addAll(List.of("-batch", "-"));
        run(tool, new ProcessBuilder(words), String.join("\n", commands) + "\n");
    }

    /** Runs a short command to its end even if this thread is interrupted, so that nothing is made after the clean-up. */
    static void run(String tool, ProcessBuilder command, String input) {
        try {
            Process process = detach(command).redirectErrorStream(true).start();
            feed(process, input);
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new Failure(
                        tool + " failed: " + output.lines().findFirst().orElse("it gave no reason"));
            }
        } catch (IOException e) {
            throw new Failure("cannot run " + tool + ": " + e.getMessage(), e);
        }
    }

    private static void feed(Process process, String input) throws IOException {
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        } catch (IOException e) {
            // A tool that stops reading has failed, and its own words say why.
            if (process.onExit().join().exitValue() == 0) {
                throw e;
            }
        }
    }
}
