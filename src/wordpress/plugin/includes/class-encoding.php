<?php
/**
 * Makes text files readable by a browser.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** A browser reads every module as UTF-8, whatever an editor saved it as. */
final class Encoding {

	/** UTF-32's first mark starts as UTF-16's does, so the order matters. */
	const MARKS = array(
		'UTF-32LE' => "\xFF\xFE\x00\x00",
		'UTF-32BE' => "\x00\x00\xFE\xFF",
		'UTF-16LE' => "\xFF\xFE",
		'UTF-16BE' => "\xFE\xFF",
	);

	/** Whether the bytes are valid UTF-8. */
	public static function is_utf8( string $bytes ): bool {
		return 1 === preg_match( '//u', $bytes );
	}

	/** Converts a file that starts with a byte-order mark. The mark stays, and outranks a `<meta>`. */
	public static function to_utf8( string $bytes ): string {
		foreach ( self::MARKS as $encoding => $mark ) {
			if ( str_starts_with( $bytes, $mark ) && function_exists( 'iconv' ) ) {
				// phpcs:ignore WordPress.PHP.NoSilencedErrors -- A file that does not convert is reported by `fault`.
				$converted = @iconv( $encoding, 'UTF-8', $bytes );
				return false === $converted ? $bytes : $converted;
			}
		}
		return $bytes;
	}

	/** Why a script or a page would be misread, if it would. An unmarked code page cannot be guessed. */
	public static function fault( string $path, string $bytes ): ?Refusal {
		// UTF-16 with no mark can pass for UTF-8, but half of its bytes are zeros.
		$is_readable = fn( $text ) => self::is_utf8( $text ) && substr_count( $text, "\0" ) <= strlen( $text ) / 8;
		$is_declared = File_Rules::is_page( $path ) && preg_match( '/<meta\s[^>]*charset\s*=\s*+["\']?+(?!utf)/i', substr( $bytes, 0, 1024 ) );
		if ( $is_declared || $is_readable( $bytes ) ) {
			return null;
		}
		$lines = explode( "\n", $bytes, 100000 );
		return new Refusal(
			/* translators: 1: a file's path, 2: a line's number. */
			__( 'Line %2$s of “%1$s” is not UTF-8 text. Save the file as UTF-8.', 'worker-canvas' ),
			$path,
			1 + (int) array_search( false, array_map( $is_readable, $lines ), true )
		);
	}
}
