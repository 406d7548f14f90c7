<?php
/**
 * The one kind of error that the plugin shows to people.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** Something that a person gave cannot be used. The message is plain text: the cause, then the fix. */
final class Refusal extends \Exception {

	/**
	 * Fills in a message, as `sprintf` does.
	 *
	 * @param string     $format    The translated message.
	 * @param string|int ...$values What it names. They may be of any length and encoding.
	 */
	public function __construct( string $format, ...$values ) {
		parent::__construct( vsprintf( $format, array_map( array( self::class, 'shown' ), $values ) ) );
	}

	/** The message, for a page. */
	public function html(): string {
		return Embed::escape( $this->getMessage() );
	}

	/** A value on one line, cut to a length that can be read, with a mark for each byte that is not text. */
	private static function shown( string $value ): string {
		$text = preg_replace( Encoding::is_utf8( $value ) ? '/[\x00-\x1f]/' : '/[^ -~]/', '?', preg_replace( '/[ \t\r\n]+/', ' ', $value ) );
		return mb_strlen( $text ) > 120 ? mb_substr( $text, 0, 120 ) . '…' : $text;
	}
}
