package io.espalier.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.codegen.docgen.manpage.ManPageGenerator;

/** Run when packaging: writes the shell completion, and the man pages as AsciiDoc, from the commands' own help. */
public final class Manuals {
    private Manuals() {}

    public static void main(String[] args) throws IOException {
        Path directory = Files.createDirectories(Path.of(args[0]));
        CommandLine espalier = Espalier.commandLine();
        Files.writeString(directory.resolve("completion"), AutoComplete.bash("espalier", espalier));
        if (ManPageGenerator.generateManPage(directory.toFile(), null, new boolean[0], true, espalier.getCommandSpec())
                != 0) {
            throw new IOException("cannot write the man pages in " + directory);
        }
    }
}
