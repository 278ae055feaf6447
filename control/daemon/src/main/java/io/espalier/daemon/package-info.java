/**
 * The control process: wires the engine to the kernel, the fast path, the journal and the API. One Agrona agent owns all
 * routing state; other threads hand it tasks.
 */
package io.espalier.daemon;
