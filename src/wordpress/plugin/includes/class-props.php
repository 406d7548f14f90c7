<?php
/**
 * Reads the values that an author gives a scene.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** A scene's props, as the JSON of its `props` attribute. */
final class Props {

	const MAX_BYTES = 64 * KB_IN_BYTES;
	const MAX_DEPTH = 64;

	/**
	 * Joins a JSON object with single values, which win. Those are never written as `data-*` attributes,
	 * since scripts act on some of them: `data-wp-bind--src` would let an author name a URL.
	 *
	 * @param array<string, string> $settings An embed's settings. `data-max-speed` is `maxSpeed`.
	 * @throws Refusal If they are not an object, or too large.
	 */
	public static function json( array $settings ): string {
		$props = self::parse( $settings['props'] ?? '' );
		foreach ( $settings as $name => $value ) {
			if ( preg_match( '/^data-([\w-]+)\z/', $name, $match ) ) {
				$key         = preg_replace_callback( '/-([a-z])/', fn( $letter ) => strtoupper( $letter[1] ), $match[1] );
				$props->$key = $value;
			}
		}
		$json = wp_json_encode( $props, JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES, self::MAX_DEPTH );
		if ( false === $json ) {
			throw new Refusal( __( 'The scene’s props hold a number that is too large. Put it in quotes.', 'worker-canvas' ) );
		}
		if ( strlen( $json ) > self::MAX_BYTES ) {
			/* translators: %s: a size, such as 64 KB. */
			throw new Refusal( __( 'The scene’s props are larger than %s. Put such data in a file of the scene.', 'worker-canvas' ), size_format( self::MAX_BYTES ) );
		}
		return '{}' === $json ? '' : $json;
	}

	/** Reads strict JSON. */
	private static function parse( string $text ): \stdClass {
		$props = json_decode( '' === $text ? '{}' : $text, false, self::MAX_DEPTH );
		if ( $props instanceof \stdClass ) {
			return $props;
		}
		/* translators: 1: what was typed, 2: advice. */
		throw new Refusal( __( 'The scene’s props, %1$s, are not a JSON object. %2$s', 'worker-canvas' ), $text, self::advice( $text ) );
	}

	/** The likeliest fix for the text that has just failed to parse. */
	private static function advice( string $text ): string {
		if ( JSON_ERROR_DEPTH === json_last_error() ) {
			/* translators: %s: a number. */
			return sprintf( __( 'Nest them fewer than %s levels deep.', 'worker-canvas' ), self::MAX_DEPTH );
		}
		if ( preg_match( '/[{,:]\s*[“”„‘]/u', $text ) ) {
			return __( 'Replace the curly quotes with straight ones.', 'worker-canvas' );
		}
		if ( preg_match( '/,\s*[}\]]/', $text ) ) {
			return __( 'Remove the last comma.', 'worker-canvas' );
		}
		if ( preg_match( '~(^|\s)/[/*]|[:,[]\s*-?(NaN|Infinity|undefined)\b~', $text ) ) {
			return __( 'JSON has no comments, NaN, Infinity or undefined. Take them out.', 'worker-canvas' );
		}
		return __( 'Write them like {"speed": 2, "colour": "teal"}.', 'worker-canvas' );
	}
}
