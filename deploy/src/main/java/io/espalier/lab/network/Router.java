package io.espalier.lab.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.cli.Commands;
import io.espalier.text.Failure;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;

/** One router of a lab. The operator's commands run inside this process, which spares each the start of a JVM. */
public final class Router {
    private final Lab lab;
    private final String name;
    private final CommandLine commands = Commands.commandLine();

    /** How a command ended. */
    public record Outcome(int status, String output, String errors) {}

    Router(Lab lab, String name) {
        this.lab = lab;
        this.name = name;
    }

    public String name() {
        return name;
    }

    /** What this router's commands take as {@code --dir}. */
    public Path directory() {
        return lab.directory().resolve(name);
    }

    public Path configuration() {
        return directory().resolve("router.yaml");
    }

    public Path log() {
        return directory().resolve("log");
    }

    /** Starts {@code espalier run}, {@code fastpath} or {@code control}, to outlive this process. */
    public Process start(String command) {
        ProcessBuilder espalier = lab.command(
                name,
                Lab.home().resolve("bin/espalier").toString(),
                command,
                "--config",
                configuration().toString(),
                "--dir",
                directory().toString());
        try {
            return Tools.detach(espalier)
                    .directory(directory().toFile())
                    .redirectInput(Path.of("/dev/null").toFile())
                    .redirectOutput(Redirect.appendTo(log().toFile()))
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            throw new Failure("cannot start " + name + ": " + e.getMessage(), e);
        }
    }

    public boolean isReady() {
        return run("status").status() == 0;
    }

    /** The process {@code control} or {@code fastpath}, if both are ready. */
    public Optional<ProcessHandle> process(String role) {
        Outcome status = run("status", "--json");
        return status.status() == 0
                ? ProcessHandle.of(Json.parse(status.output().getBytes(UTF_8))
                        .required(role)
                        .required("pid")
                        .asLong())
                : Optional.empty();
    }

    /** What {@code espalier show VIEW --json} prints. */
    public JsonNode show(String view) {
        return Json.parse(succeed("show", view, "--json").getBytes(UTF_8));
    }

    /** Runs {@code espalier WORDS --dir DIRECTORY}. */
    public synchronized Outcome run(String... words) {
        StringWriter output = new StringWriter();
        StringWriter errors = new StringWriter();
        String[] args = Stream.concat(
                        Stream.of(words), Stream.of("--dir", directory().toString()))
                .toArray(String[]::new);
        int status = Commands.execute(commands.setOut(new PrintWriter(output)).setErr(new PrintWriter(errors)), args);
        return new Outcome(status, output.toString(), errors.toString());
    }

    void write(String text) {
        try {
            Files.createDirectories(directory());
            Files.writeString(configuration(), text);
        } catch (IOException e) {
            throw new Failure("cannot write " + configuration() + ": " + e.getMessage(), e);
        }
    }

    /** Applies a configuration unless the router's file holds it already, and says whether it did. */
    boolean apply(String text) {
        String before = read(configuration());
        if (text.equals(before)) {
            return false;
        }
        write(text);
        try {
            succeed("apply", configuration().toString());
        } catch (Failure e) {
            write(before);
            throw e;
        }
        return true;
    }

    String lastLogLine() {
        List<String> lines = read(log()).lines().filter(line -> !line.isBlank()).toList();
        return lines.isEmpty() ? "its log is empty" : withoutProgramName(lines.get(lines.size() - 1));
    }

    private String succeed(String... words) {
        Outcome outcome = run(words);
        if (outcome.status() != 0) {
            throw new Failure(name + ": " + withoutProgramName(outcome.errors().strip()));
        }
        return outcome.output();
    }

    private static String withoutProgramName(String message) {
        return message.replaceFirst("^espalier: ", "");
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new Failure("cannot read " + file + ": " + e.getMessage(), e);
        }
    }
}
