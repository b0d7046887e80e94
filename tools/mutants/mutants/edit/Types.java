package mutants.edit;

import java.util.Locale;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Questions about types, and how to write them. */
final class Types {
    private Types() {}

    /** Whether source code can name the type. */
    static boolean isDenotable(TypeMirror type) {
        if (type == null) {
            return false;
        }
        TypeKind kind = type.getKind();
        String text = type.toString();
        return kind.isPrimitive()
                || (kind == TypeKind.ARRAY || kind == TypeKind.DECLARED || kind == TypeKind.TYPEVAR)
                        && !text.contains("capture#")
                        && !text.contains("<anonymous")
                        && !text.contains("&");
    }

    static String text(TypeMirror type) {
        Scene.require(isDenotable(type));
        return type.getKind().isPrimitive()
                ? type.getKind().name().toLowerCase(Locale.ROOT)
                : type.toString().replaceAll("\\b(mutant\\w+_|java\\.lang)\\.(?=[A-Z])", "");
    }

    static boolean same(TypeMirror one, TypeMirror other) {
        return isDenotable(one) && isDenotable(other) && text(one).equals(text(other));
    }

    static boolean isNumber(TypeMirror type) {
        return type != null && type.getKind().isPrimitive() && type.getKind() != TypeKind.BOOLEAN;
    }

    static boolean isInt(TypeMirror type) {
        return type != null && type.getKind() == TypeKind.INT;
    }

    static boolean isFloating(String type) {
        return type.equals("double") || type.equals("float");
    }

    /** The type of the elements of an array or a list, or null. */
    static TypeMirror element(TypeMirror type) {
        if (type instanceof ArrayType array) {
            return array.getComponentType();
        }
        boolean isList = type instanceof DeclaredType && type.toString().matches("java\\.util\\.(Array)?List<[^?].*");
        return isList ? ((DeclaredType) type).getTypeArguments().get(0) : null;
    }

    static String boxed(String type) {
        return switch (type) {
            case "int" -> "Integer";
            case "char" -> "Character";
            case "long", "short", "byte", "float", "double", "boolean", "void" -> Character.toUpperCase(type.charAt(0))
                    + type.substring(1);
            default -> type;
        };
    }

    static String zero(TypeMirror type) {
        return isNumber(type) ? "0" : type.getKind() == TypeKind.BOOLEAN ? "false" : "null";
    }
}
