<?php
/**
 * Reads the form that adds or replaces a scene.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** What was sent in the scene form. Its reader has checked the capability and the nonce. */
final class Submission {

	public string $title;
	public string $code;
	public string $entry;
	public bool $dom_shim;

	private array $file;

	/**
	 * Takes the request's fields, of any types.
	 *
	 * @param array $fields `$_POST`, unslashed.
	 * @param mixed $file   The upload's entry in `$_FILES`.
	 */
	public function __construct( array $fields, $file = null ) {
		$text = fn( $name ) => is_string( $fields[ $name ] ?? null ) ? $fields[ $name ] : '';

		$this->file     = is_int( $file['error'] ?? null ) ? $file : array( 'error' => UPLOAD_ERR_NO_FILE );
		$this->code     = self::with_plain_breaks( $text( 'code' ) );
		$this->entry    = trim( $text( 'entry' ) );
		$this->dom_shim = '' !== $text( 'dom_shim' );
		$this->title    = sanitize_text_field( $text( 'title' ) );
		if ( '' === $this->title ) {
			$this->title = sanitize_text_field( pathinfo( $this->file['name'] ?? '', PATHINFO_FILENAME ) );
		}
	}

	/**
	 * The new files, unless none were given.
	 *
	 * @param string $current_code What the form showed, which is no change when it comes back.
	 * @throws Refusal If they cannot be a scene.
	 */
	public function bundle( string $current_code = '' ): ?Bundle {
		wp_raise_memory_limit( 'admin' );
		$has_code = '' !== trim( $this->code ) && self::with_plain_breaks( $current_code ) !== $this->code;
		if ( UPLOAD_ERR_NO_FILE === $this->file['error'] ) {
			return $has_code ? Bundle::from_code( $this->code ) : null;
		}
		if ( $has_code ) {
			throw new Refusal( __( 'There is both new code and a file. Empty the code, or choose no file.', 'worker-canvas' ) );
		}
		return Bundle::from_file( $this->file['name'], $this->uploaded_bytes(), $this->entry );
	}

	/** What to say when PHP has dropped a file, or a whole request, for its size. */
	public static function too_large(): Refusal {
		/* translators: %s: a size, such as 2 MB. */
		return new Refusal( __( 'The upload is larger than the %s that this server takes. Make it smaller, or ask your host to raise upload_max_filesize and post_max_size.', 'worker-canvas' ), size_format( wp_max_upload_size() ) );
	}

	/** The contents of the uploaded file. */
	private function uploaded_bytes(): string {
		list( 'error' => $error, 'tmp_name' => $path, 'size' => $size ) = $this->file;
		if ( UPLOAD_ERR_INI_SIZE === $error ) {
			throw self::too_large();
		}
		if ( UPLOAD_ERR_OK !== $error || ! is_uploaded_file( $path ) ) {
			/* translators: %s: a number. */
			throw new Refusal( __( 'The file did not arrive whole (PHP’s upload error %s). Try again.', 'worker-canvas' ), $error );
		}
		File_Rules::check_amount( 1, $size );
		// phpcs:ignore WordPress.WP.AlternativeFunctions -- The file is local.
		return (string) file_get_contents( $path );
	}

	/** A browser sends every line break of a form as CRLF. */
	private static function with_plain_breaks( string $text ): string {
		return str_replace( array( "\r\n", "\r" ), "\n", $text );
	}
}
