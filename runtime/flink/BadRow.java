package wdsl.support;

import org.apache.flink.runtime.throwable.ThrowableAnnotation;
import org.apache.flink.runtime.throwable.ThrowableType;

/** A restart would only meet the same row again, so Flink is told to try none. */
@ThrowableAnnotation(ThrowableType.NonRecoverableError)
final class BadRow extends RunFailure {
    BadRow(String place, BadValue problem, String raw) {
        super(Messages.error(place, "bad-row", problem.getMessage()) + Messages.excerpt(raw));
    }
}
