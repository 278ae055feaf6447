package io.espalier.rsvp.engine.status;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Names an LSP, so that a caller can choose among many before it pays for their details.
 *
 * @param isSurelyUp a quick test, for the engine's thread alone, which a sound LSP may fail too
 * @param status for the engine's thread alone. An LSP that has gone since has no leaves.
 */
public record LspHandle(String name, TreeId tree, BooleanSupplier isSurelyUp, Supplier<LspStatus> status) {}
