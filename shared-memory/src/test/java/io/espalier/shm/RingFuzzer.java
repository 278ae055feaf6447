package io.espalier.shm;

import io.espalier.shm.command.Command;
import io.espalier.shm.event.Event;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * Any message in the command ring gets exactly one answer. It is either refused whole, or is a command that means the
 * same when it is sent again. An input's first byte is the message's type.
 */
public final class RingFuzzer {
    private static final RingBuffer COMMANDS = ring();
    private static final RingBuffer EVENTS = ring();
    private static final RecordingHandler HANDLER = new RecordingHandler();
    private static final CommandDecoder DECODER = new CommandDecoder(HANDLER, new EventWriter(EVENTS));

    private RingFuzzer() {}

    public static List<byte[]> seeds() {
        return RecordingHandler.samples().stream().map(RingFuzzer::encode).toList();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0) {
            Optional<Command> first = carryOut(input);
            if (first.isPresent() && !carryOut(encode(first.get())).equals(first)) {
                throw new AssertionError("it changes when it is sent again: " + first.get());
            }
        }
    }

    private static Optional<Command> carryOut(byte[] input) {
        HANDLER.commands.clear();
        DECODER.onMessage(input[0], new UnsafeBuffer(input), 1, input.length - 1);
        List<Event> answers = new ArrayList<>();
        readAll(EVENTS, new EventDecoder(Long::toString, answers::add));
        if (answers.size() != 1 || HANDLER.commands.size() != (answers.get(0) instanceof Event.Refused ? 0 : 1)) {
            throw new AssertionError(HANDLER.commands + " got " + answers);
        }
        return HANDLER.commands.stream().findFirst();
    }

    private static byte[] encode(Command command) {
        List<byte[]> messages = new ArrayList<>();
        new CommandEncoder().write(COMMANDS, 1, command);
        readAll(COMMANDS, (type, buffer, offset, length) -> {
            byte[] message = new byte[1 + length];
            message[0] = (byte) type;
            buffer.getBytes(offset, message, 1, length);
            messages.add(message);
        });
        return messages.get(0);
    }

    private static void readAll(RingBuffer ring, MessageHandler handler) {
        while (ring.size() > 0) {
            ring.read(handler);
        }
    }

    private static RingBuffer ring() {
        return new OneToOneRingBuffer(
                new UnsafeBuffer(ByteBuffer.allocateDirect((1 << 20) + RingBufferDescriptor.TRAILER_LENGTH)));
    }
}
