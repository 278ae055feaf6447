package io.espalier.api;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.UserPrincipalNotFoundException;

/** The group whose members may use the API without being root. */
final class Operators {
    static final String GROUP = "espalier";

    private Operators() {}

    /** Gives the file to the group. Returns false if there is none, or if this process may not. */
    static boolean share(Path file) throws IOException {
        try {
            Files.getFileAttributeView(file, PosixFileAttributeView.class)
                    .setGroup(
                            file.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByGroupName(GROUP));
            return true;
        } catch (UserPrincipalNotFoundException | FileSystemException e) {
            return false;
        }
    }
}
