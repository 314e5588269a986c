package io.sparkassay.guard.shadow;

import java.lang.reflect.Method;
import java.util.regex.Pattern;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/** Has methods begin by handing a checkpoint their name, their receiver and their arguments, in one array. */
record EntryCall(Pattern classes, Pattern methods, Checkpoint checkpoint) implements Detour {
    private static final String OBJECT = "java/lang/Object";
    private static final String CONSUMER = "java/util/function/Consumer";

    EntryCall(String classes, String methods, Checkpoint checkpoint) {
        this(Pattern.compile(classes), Pattern.compile(methods), checkpoint);
    }

    @Override
    public boolean concerns(String className) {
        return classes.matcher(className).matches();
    }

    @Override
    public MethodVisitor in(Method method, MethodVisitor code, Runnable onChange) {
        if (method.isStatic() || !methods.matcher(method.name()).matches()) {
            return code;
        }
        return new MethodVisitor(Opcodes.ASM9, code) {
            @Override
            public void visitCode() {
                super.visitCode();
                onChange.run();
                loadCheckpoint(code);
                loadCall(method, code);
                code.visitMethodInsn(Opcodes.INVOKEINTERFACE, CONSUMER, "accept", "(Ljava/lang/Object;)V", true);
            }
        };
    }

    /** By reflection, because the JDK's classes and Hive's isolated ones cannot link to ours. */
    private void loadCheckpoint(MethodVisitor code) {
        code.visitLdcInsn(Checkpoint.class.getName());
        code.visitInsn(Opcodes.ICONST_1);
        code.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                "java/lang/ClassLoader",
                "getSystemClassLoader",
                "()Ljava/lang/ClassLoader;",
                false);
        code.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                "java/lang/Class",
                "forName",
                "(Ljava/lang/String;ZLjava/lang/ClassLoader;)Ljava/lang/Class;",
                false);
        code.visitLdcInsn(checkpoint.name());
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL,
                "java/lang/Class",
                "getField",
                "(Ljava/lang/String;)Ljava/lang/reflect/Field;",
                false);
        code.visitInsn(Opcodes.ACONST_NULL);
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL,
                "java/lang/reflect/Field",
                "get",
                "(Ljava/lang/Object;)Ljava/lang/Object;",
                false);
        code.visitTypeInsn(Opcodes.CHECKCAST, CONSUMER);
    }

    /** An int or a boolean comes as an Integer, and a wider number as null. */
    private static void loadCall(Method method, MethodVisitor code) {
        Type[] parameters = Type.getArgumentTypes(method.descriptor());
        code.visitLdcInsn(parameters.length + 2);
        code.visitTypeInsn(Opcodes.ANEWARRAY, OBJECT);
        code.visitInsn(Opcodes.DUP);
        code.visitInsn(Opcodes.ICONST_0);
        code.visitLdcInsn(method.name());
        code.visitInsn(Opcodes.AASTORE);
        int variable = 0;
        for (int i = -1; i < parameters.length; i++) {
            Type type = i < 0 ? Type.getObjectType(OBJECT) : parameters[i];
            int load = type.getOpcode(Opcodes.ILOAD);
            if (load == Opcodes.ALOAD || load == Opcodes.ILOAD) {
                code.visitInsn(Opcodes.DUP);
                code.visitLdcInsn(i + 2);
                code.visitVarInsn(load, variable);
                if (load == Opcodes.ILOAD) {
                    code.visitMethodInsn(
                            Opcodes.INVOKESTATIC, "java/lang/Integer", "valueOf", "(I)Ljava/lang/Integer;", false);
                }
                code.visitInsn(Opcodes.AASTORE);
            }
            variable += type.getSize();
        }
    }
}
