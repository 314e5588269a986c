package io.sparkassay.guard.shadow;

import java.lang.reflect.Method;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/**
 * Sends calls of one method to a static method of ours. That has the same signature as a static method. For a getter, it
 * takes and gives an Object, since we are not compiled against Spark.
 *
 * @param callers how the names of the classes whose calls are redirected begin, with slashes, as are the other class names
 */
record CallRedirect(String callers, String owner, String method, String newOwner, String newMethod) implements Detour {
    @Override
    public boolean concerns(String className) {
        return className.startsWith(callers);
    }

    @Override
    public MethodVisitor in(Method caller, MethodVisitor code, Runnable onChange) {
        return new MethodVisitor(Opcodes.ASM9, code) {
            @Override
            public void visitMethodInsn(int opcode, String type, String name, String descriptor, boolean isInterface) {
                if (!type.equals(owner) || !name.equals(method)) {
                    super.visitMethodInsn(opcode, type, name, descriptor, isInterface);
                    return;
                }
                onChange.run();
                if (opcode == Opcodes.INVOKESTATIC) {
                    super.visitMethodInsn(opcode, newOwner, newMethod, descriptor, false);
                } else {
                    super.visitMethodInsn(
                            Opcodes.INVOKESTATIC, newOwner, newMethod, "(Ljava/lang/Object;)Ljava/lang/Object;", false);
                    super.visitTypeInsn(
                            Opcodes.CHECKCAST, Type.getReturnType(descriptor).getInternalName());
                }
            }
        };
    }
}
