package io.sparkassay.guard.shadow;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Sends a class's calls of one static method to another with the same parameters and result. Only the class file's
 * constant pool changes (JVM specification, section 4.4), so this needs no library and suits any version of the class.
 *
 * @param owner the class of the method that is called now, with slashes, as is {@code newOwner}
 */
record CallRedirect(String owner, String method, String newOwner, String newMethod) {
    private static final int COUNT_AT = 8;
    private static final int UTF8 = 1;
    private static final int LONG = 5;
    private static final int DOUBLE = 6;
    private static final int CLASS = 7;
    private static final int METHOD = 10;
    private static final int NAME_AND_TYPE = 12;

    /** The bytes that follow each tag. Text has its own length after these. */
    private static final int[] SIZES = {0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

    /** The same array if the class makes no such call. */
    byte[] apply(byte[] classFile) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(classFile.clone());
        int count = bytes.getChar(COUNT_AT);
        int[] starts = new int[count];
        int end = COUNT_AT + 2;
        int index = 1;
        while (index < count) {
            int tag = bytes.get(end);
            starts[index] = end;
            end += 1 + SIZES[tag] + (tag == UTF8 ? bytes.getChar(end + 1) : 0);
            index += tag == LONG || tag == DOUBLE ? 2 : 1;
        }
        for (int call : starts) {
            if (call > 0
                    && bytes.get(call) == METHOD
                    && nameAt(bytes, starts, call + 1).equals(owner)
                    && nameAt(bytes, starts, call + 3).equals(method)) {
                int type = bytes.getChar(starts[bytes.getChar(call + 3)] + 3);
                bytes.putChar(call + 1, (char) (count + 1)).putChar(call + 3, (char) (count + 3));
                bytes.putChar(COUNT_AT, (char) (count + 4));
                return withNewConstants(bytes.array(), end, count, type);
            }
        }
        return classFile;
    }

    private byte[] withNewConstants(byte[] classFile, int end, int first, int type) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(all);
        out.write(classFile, 0, end);
        out.writeByte(UTF8);
        out.writeUTF(newOwner);
        out.writeByte(CLASS);
        out.writeShort(first);
        out.writeByte(UTF8);
        out.writeUTF(newMethod);
        out.writeByte(NAME_AND_TYPE);
        out.writeShort(first + 2);
        out.writeShort(type);
        out.write(classFile, end, classFile.length - end);
        return all.toByteArray();
    }

    /** The name of the class, or of the name and type, whose index is at this position. */
    private static String nameAt(ByteBuffer bytes, int[] starts, int position) {
        int text = starts[bytes.getChar(starts[bytes.getChar(position)] + 1)];
        byte[] name = new byte[bytes.getChar(text + 1)];
        bytes.get(text + 3, name);
        return new String(name, StandardCharsets.UTF_8);
    }
}
