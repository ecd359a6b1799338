package wdsl.support;

import org.apache.flink.runtime.throwable.ThrowableAnnotation;
import org.apache.flink.runtime.throwable.ThrowableType;

/** A restart would only meet the same row again, so Flink is told to try none. */
@ThrowableAnnotation(ThrowableType.NonRecoverableError)
final class BadRow extends RunFailure {
    BadRow(String place, BadValue problem, String raw) {
        this(place, "bad-row", problem.getMessage(), raw);
    }

    BadRow(String place, String code, String reason, String raw) {
        super(Messages.error(place, code, reason) + Messages.excerpt(raw));
    }
}
