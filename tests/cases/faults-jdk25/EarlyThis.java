// A guard in the constructor of an extensible class must not pass `this` on, for which javac 21 warns.
package earlythis;

public class EarlyThis {
    public interface Source {
        int line();

        int column();
    }

    protected int line;
    protected int column;

    public EarlyThis(Source source) {
        line = source.line();
        column = source.column();
    }

    public static void main(String[] args) {
        EarlyThis token = new EarlyThis(new Source() {
            @Override
            public int line() {
                int sum = 0;
                for (int i = 0; i < 9; i++) {
                    sum = sum * 3 + i;
                }
                return sum;
            }

            @Override
            public int column() {
                return 4;
            }
        });
        System.out.println(token.line + " " + token.column);
    }
}
