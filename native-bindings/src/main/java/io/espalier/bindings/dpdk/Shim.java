package io.espalier.bindings.dpdk;

import java.nio.charset.StandardCharsets;
import jnr.ffi.LibraryLoader;
import jnr.ffi.LibraryOption;

/** Holds the loaded shim in a constant, so that the JIT compiler calls it directly. */
final class Shim {
    static final DpdkCalls CALLS = LibraryLoader.create(DpdkCalls.class)
            .option(LibraryOption.IgnoreError, true)
            .failImmediately()
            .load(Dpdk.shimPath().toString());

    private Shim() {}

    /** Throws for a negative result, with the first thing that DPDK has logged since {@link #takeComplaint}. */
    static long check(long result, String action) throws DpdkException {
        String complaint = takeComplaint();
        if (result < 0) {
            throw new DpdkException("cannot " + action + " ("
                    + (complaint.isEmpty() ? CALLS.esp_error_text((int) -result) : complaint) + ")");
        }
        return result;
    }

    static String takeComplaint() {
        byte[] text = new byte[256];
        int length = CALLS.esp_take_complaint(text, text.length);
        return new String(text, 0, length, StandardCharsets.UTF_8)
                .replaceAll("\\p{Cntrl}+", " ")
                .strip();
    }
}
